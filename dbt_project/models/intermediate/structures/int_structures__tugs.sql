with given as (
    select * replace (coalesce(tug_id, 'tug on line ' || line) as tug_id) from {{ ref('stg_tugs') }}
)

select
    given.variant,
    given.tug_id,
    scale.beaufort::int as beaufort,
    given.lon,
    given.lat,
    given.speed_kn,
    given.extra_time_h,
    coalesce(given.max_size_class, classes.largest) as max_size_class,
    coalesce(given.max_size_class_off_route, given.max_size_class, classes.largest) as max_size_class_off_route
from given
inner join {{ ref('beaufort') }} as scale on given.beaufort is null or given.beaufort = scale.beaufort
cross join (select max(size_class)::int as largest from {{ ref('size_classes') }}) as classes
-- A tug's row for one force goes before its row for all.
qualify given.beaufort is not null or count(given.beaufort) over (partition by variant, tug_id, scale.beaufort) = 0
