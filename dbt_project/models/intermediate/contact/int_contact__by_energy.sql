select
    variant,
    hazard,
    object_id,
    shoal_id,
    wind_farm_id,
    sum(frequency_per_year * overall_factor) as frequency_per_year,
    {{ weighted_mean('kinetic_energy_mj', 'frequency_per_year') }} as kinetic_energy_mj
from {{ contact_rows('by_energy') }}
group by variant, hazard, object_id, shoal_id, wind_farm_id, energy_bin
