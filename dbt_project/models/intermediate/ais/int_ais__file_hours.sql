{{ config(
    materialized='incremental',
    incremental_strategy='append',
    persist_docs={'relation': true},
    post_hook="delete from {{ this }} where file_id not in (select file_id from {{ source('study', 'variant_files') }})"
) }}

select
    file_id,
    date_trunc('hour', time) as hour,
    min(time) filter (where lon is not null) as first_time,
    max(time) filter (where lon is not null) as last_time,
    count(lon) as position_count
from {{ ref('stg_ais') }}
{% if is_incremental() %}
    -- A file's id follows from its content, so a corrected file is a new one.
    -- With `in`, unlike `not in`, DuckDB leaves the other files unread.
    where file_id in (select file_id from {{ source('study', 'variant_files') }} except select file_id from {{ this }})
{% endif %}
group by all
