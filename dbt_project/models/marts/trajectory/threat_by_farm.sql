with weights as ({{ farm_weights('wind_farm_id') }})

select
    variant,
    wind_farm_id,
    hour,
    sum(mean_weight * coalesce(probability, 0)) as p_drift,
    sum(activity_weight) as p_activity,
    sum(activity_weight * coalesce(probability, 0)) as p_allision,
    sqrt(sum(activity_weight ^ 2 * coalesce(variance, 0))) as p_allision_error
from weights
inner join {{ drift_hours() }} using (variant)
left join {{ map_result('probabilities') }} using (variant, wind_farm_id, start_id, ship_id, hour)
group by all
order by variant, wind_farm_id, hour
