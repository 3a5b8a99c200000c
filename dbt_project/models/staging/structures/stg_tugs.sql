{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.tug_id,
    given.lon,
    given.lat,
    given.speed_kn,
    given.extra_time_h,
    given.beaufort,
    given.max_size_class,
    given.max_size_class_off_route
from {{ source('lake', 'tugs') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
