select
    variant,
    wind_farm_id,
    hour,
    sum(mean_weight * coalesce(probability, 0)) as p_drift,
    sum(activity_weight) as p_activity,
    sum(activity_weight * coalesce(probability, 0)) as p_allision,
    sqrt(sum(activity_weight ^ 2 * coalesce(variance, 0))) as p_allision_error
from {{ ref('int_trajectory__farm_weights') }}
inner join {{ ref('int_trajectory__hours') }} using (variant)
left join {{ ref('int_trajectory__entries') }} using (variant, wind_farm_id, start_id, ship_id, hour)
group by all
order by variant, wind_farm_id, hour
