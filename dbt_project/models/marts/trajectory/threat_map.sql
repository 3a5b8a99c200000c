-- Eppenga (2024), Eq. 4.1, with the sum over ships in the weights.
with found as (
    select variant, cell_id, hour, sum(weight * probability) as p_drift, sum(weight ^ 2 * variance) as variance
    from {{ ref('int_trajectory__cell_weights') }}
    inner join {{ ref('int_trajectory__entries') }} using (variant, start_id, ship_id)
    where wind_farm_id is null
    group by all
)

select
    variant,
    cell_id,
    hour,
    coalesce(found.p_drift, 0) as p_drift,
    sqrt(coalesce(found.variance, 0)) as p_drift_error,
    p_activity,
    coalesce(found.p_drift, 0) * p_activity as p_allision,
    ship_hours_per_year,
    lon,
    lat,
    geometry
from {{ ref('int_trajectory__cells') }}
inner join {{ ref('int_trajectory__hours') }} using (variant)
left join found using (variant, cell_id, hour)
order by variant, cell_id, hour
