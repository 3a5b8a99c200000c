with targets as (
    select distinct variant, target_no, object_id, shoal_id, wind_farm_id from {{ ref('int_contact__targets') }}
),

classes as (
    select distinct variant, class_no, link_id, ship_type, size_class from {{ ref('int_traffic__streams') }}
)

select
    variant,
    hazard,
    targets.object_id,
    targets.shoal_id,
    targets.wind_farm_id,
    classes.link_id,
    classes.ship_type,
    classes.size_class,
    frequency_per_year,
    unshielded_per_year,
    kinetic_energy_mj
from {{ ref('int_contact__by_class') }}
inner join targets using (variant, target_no)
inner join classes using (variant, class_no)
