{{ config(materialized='ephemeral') }}

select file_id, line, reason, detail
from {{ source('lake', 'set_aside') }}
