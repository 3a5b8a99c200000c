{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.ship_id,
    given.length_m,
    given.beam_m,
    given.draught_m,
    given.height_m
from {{ source('lake', 'drift_ships') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
