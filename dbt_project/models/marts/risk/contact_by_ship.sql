select
    variant,
    hazard,
    object_id,
    shoal_id,
    wind_farm_id,
    classes.link_id,
    classes.ship_type,
    classes.size_class,
    frequency_per_year * overall_factor as frequency_per_year,
    unshielded_per_year * overall_factor as unshielded_per_year,
    kinetic_energy_mj
from {{ contact_rows('by_class', ['class_no'], ['unshielded_per_year']) }}
inner join (select distinct variant, class_no, link_id, ship_type, size_class from {{ ref('int_contact__streams') }})
    as classes using (variant, class_no)
