with targets as (
    select distinct variant, target_no, drift_hazard, object_id, shoal_id, wind_farm_id
    from {{ ref('int_contact__targets') }}
),

factors as (
    select distinct variant, overall_factor from {{ ref('int_traffic__factors') }}
)

select
    variant,
    targets.drift_hazard as hazard,
    targets.object_id,
    targets.shoal_id,
    targets.wind_farm_id,
    direction_from_deg,
    beaufort,
    unscaled_per_year * overall_factor as frequency_per_year
from {{ ref('int_contact__by_wind') }}
inner join targets using (variant, target_no)
inner join factors using (variant)
