with weights as ({{ farm_weights('wind_farm_id') }}),

sums as (
    select
        variant,
        wind_farm_id,
        wind_quadrant,
        nullif(tide_start, 0) as tide_start,
        hour,
        sum(mean_weight * probability) as p_drift,
        sum(activity_weight * probability) as p_allision
    from weights
    inner join {{ map_result('conditions') }} using (variant, wind_farm_id, start_id, ship_id)
    group by all
)

select
    variant,
    wind_farm_id,
    wind_quadrant,
    tide_start,
    (tide_start - 1) * {{ constant('samson_constants', 'tide_cycle_h') }}::double / options.tide_starts as hours_after_flood,
    hour,
    p_drift,
    p_allision
from sums
inner join {{ settings('trajectory') }} as options using (variant)
order by variant, wind_farm_id, wind_quadrant, tide_start, hour
