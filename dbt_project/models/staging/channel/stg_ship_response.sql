{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.ship_id,
    given.speed_kn,
    given.clearance_m,
    given.m0_m2,
    given.m2_m2_s2,
    given.m4_m2_s4,
    given.hs_m,
    given.draught_m,
    given.length_m,
    given.beam_m
from {{ source('lake', 'ship_response') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
