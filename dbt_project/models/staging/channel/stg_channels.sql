{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.channel_id,
    given.segment,
    given.length_m,
    given.clearance_m,
    given.depth_m,
    given.lon,
    given.lat,
    given.datum
from {{ source('lake', 'channels') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
