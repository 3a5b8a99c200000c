{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.direction_from_deg,
    given.beaufort,
    given.probability,
    given.sector_width_deg,
    given.wind_speed_m_s,
    given.hs_m,
    given.tp_s
from {{ source('lake', 'wind_rose') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
