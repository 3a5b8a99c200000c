with weights as ({{ farm_weights('wind_farm_id, ring, octant') }}),

sums as (
    select
        variant,
        wind_farm_id,
        ring,
        octant,
        hour,
        sum(mean_weight * coalesce(probability, 0)) as p_drift,
        sum(activity_weight) as p_activity,
        sum(activity_weight * coalesce(probability, 0)) as p_allision
    from weights
    inner join {{ drift_hours() }} using (variant)
    left join {{ map_result('probabilities') }} using (variant, wind_farm_id, start_id, ship_id, hour)
    group by all
)

select variant, wind_farm_id, ring, ring_to_km, octant, hour, p_drift, p_activity, p_allision, lon, lat, geometry
from sums
inner join {{ map_layout('sectors') }} using (variant, wind_farm_id, ring, octant)
order by variant, wind_farm_id, ring, octant, hour
