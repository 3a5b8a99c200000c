with swings as (
    select tracks_variant, batch_id, {{ digest('mmsi, start_s, sailed_m') }} as swings_digest
    from {{ ref('int_anchor__swings') }}
    group by all
)

select
    md5_number_lower(concat_ws('|', batch_id, swings_digest)) as batch_id,
    days.batch_id as pieces_batch_id,
    links_variant,
    tracks_variant,
    day,
    row_count
from {{ ref('int_ais__assignment_days') }} as days
left join swings using (tracks_variant, batch_id)
