with found as (
    select
        variant,
        cell_id,
        hour,
        sum(weight * probability) as p_drift,
        sum(weight ^ 2 * variance) as variance
    from {{ ref('int_trajectory__weights') }}
    inner join (select * from {{ map_result('probabilities') }} where wind_farm_id is null) using (variant, start_id, ship_id)
    group by all
),

cells as materialized (
    select
        variant,
        cell_id,
        hour,
        coalesce(found.p_drift, 0) as p_drift,
        sqrt(coalesce(found.variance, 0)) as p_drift_error,
        p_activity,
        coalesce(found.p_drift, 0) * p_activity as p_allision,
        ship_hours_per_year
    from (select distinct variant, cell_id, p_activity, ship_hours_per_year from {{ ref('int_trajectory__weights') }})
    inner join {{ drift_hours() }} using (variant)
    left join found using (variant, cell_id, hour)
)

select * from ({{ with_cell_shapes('cells') }})
order by variant, cell_id, hour
