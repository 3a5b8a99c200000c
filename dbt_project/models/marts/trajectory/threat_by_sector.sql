with sums as (
    select
        variant,
        wind_farm_id,
        ring,
        octant,
        hour,
        sum(mean_weight * coalesce(probability, 0)) as p_drift,
        sum(activity_weight) as p_activity,
        sum(activity_weight * coalesce(probability, 0)) as p_allision
    from {{ ref('int_trajectory__sector_weights') }}
    inner join {{ ref('int_trajectory__hours') }} using (variant)
    left join {{ ref('int_trajectory__entries') }} using (variant, wind_farm_id, start_id, ship_id, hour)
    group by all
)

select variant, wind_farm_id, ring, ring_to_km, octant, hour, p_drift, p_activity, p_allision, lon, lat, geometry
from sums
inner join {{ ref('int_trajectory__sectors') }} using (variant, wind_farm_id, ring, octant)
order by variant, wind_farm_id, ring, octant, hour
