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
    given.wind_speed_m_s,
    given.wind_from_deg,
    given.hs_m,
    given.tm02_s,
    given.tp_s,
    given.wave_from_deg
from {{ source('lake', 'hindcast') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
