with by_start as (
    select variant, start_id, ship_id, wind_quadrant, sum(probability) as probability
    from {{ map_result('conditions') }}
    inner join {{ settings('trajectory') }} as options using (variant)
    where wind_farm_id is null and hour = options.hours
    group by all
),

cells as materialized (
    select
        variant,
        cell_id,
        wind_quadrant,
        sum(weight * probability) as p_drift,
        sum(weight * probability * p_activity) as p_allision
    from {{ ref('int_trajectory__weights') }}
    inner join by_start using (variant, start_id, ship_id)
    group by all
)

select * from ({{ with_cell_shapes('cells') }})
order by variant, cell_id, wind_quadrant
