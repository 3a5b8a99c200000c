select
    variant,
    hazard,
    object_id,
    shoal_id,
    wind_farm_id,
    direction_from_deg,
    beaufort,
    frequency_per_year * overall_factor as frequency_per_year
from {{ contact_rows('by_wind', ['direction_from_deg', 'beaufort']) }}
