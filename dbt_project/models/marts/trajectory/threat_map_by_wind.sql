with by_start as (
    select variant, start_id, ship_id, wind_quadrant, sum(probability) as probability
    from {{ ref('int_trajectory__entries_by_condition') }}
    inner join {{ settings('trajectory') }} as options using (variant)
    where wind_farm_id is null and hour = options.hours
    group by all
),

sums as (
    select
        variant,
        cell_id,
        wind_quadrant,
        sum(weight * probability) as p_drift,
        sum(weight * probability * p_activity) as p_allision
    from {{ ref('int_trajectory__cell_weights') }}
    inner join by_start using (variant, start_id, ship_id)
    group by all
)

select variant, cell_id, wind_quadrant, p_drift, p_allision, lon, lat, geometry
from sums
inner join {{ ref('int_trajectory__cells') }} using (variant, cell_id)
order by variant, cell_id, wind_quadrant
