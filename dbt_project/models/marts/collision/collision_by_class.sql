with classes as (
    select distinct class_no, variant, ship_type, size_class from {{ ref('int_collision__parties') }}
)

select
    one.variant,
    sums.hazard,
    one.ship_type,
    one.size_class,
    other.ship_type as other_ship_type,
    other.size_class as other_size_class,
    sums.frequency_per_year,
    {{ return_period('sums.frequency_per_year') }} as return_period_years
from {{ ref('int_collision__sums') }} as sums
inner join classes as one on sums.class_no = one.class_no
inner join classes as other on sums.other_class_no = other.class_no
order by all
