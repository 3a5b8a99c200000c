with sums as (
    select
        variant,
        wind_farm_id,
        wind_quadrant,
        nullif(tide_start, 0) as tide_start,
        hour,
        sum(mean_weight * probability) as p_drift,
        sum(activity_weight * probability) as p_allision
    from {{ ref('int_trajectory__farm_weights') }}
    inner join {{ ref('int_trajectory__entries_by_condition') }} using (variant, wind_farm_id, start_id, ship_id)
    group by all
)

select
    variant,
    wind_farm_id,
    wind_quadrant,
    tide_start,
    (tide_start - 1) * {{ constant('samson_constants', 'tide_cycle_h') }}::double / options.tide_starts
        as hours_after_flood,
    hour,
    p_drift,
    p_allision
from sums
inner join {{ settings('trajectory') }} as options using (variant)
order by variant, wind_farm_id, wind_quadrant, tide_start, hour
