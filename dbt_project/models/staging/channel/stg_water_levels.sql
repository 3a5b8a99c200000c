{# Do not edit: `make docs` writes this from flows/inputs. #}
{{ config(materialized='ephemeral') }}

select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.time,
    given.lon,
    given.lat,
    given.level_m,
    given.datum
from {{ source('lake', 'water_levels') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
