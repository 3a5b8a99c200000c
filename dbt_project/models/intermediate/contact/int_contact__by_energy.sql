select
    variant,
    hazard,
    object_id,
    shoal_id,
    wind_farm_id,
    frequency_per_year * overall_factor as frequency_per_year,
    kinetic_energy_mj
from {{ contact_rows('by_energy', ['energy_bin']) }}
