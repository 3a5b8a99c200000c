with points as (
    select unnest(variants) as variant, start_id, ship_id, lon, lat
    from (select variants, unnest(points, max_depth := 2) from {{ ref('int_trajectory__replays') }})
),

scenarios as (
    select * from {{ map_result('probabilities') }} where wind_farm_id is null
)

select
    variant,
    start_id,
    ship_id,
    hour,
    replays.probability as replay_probability,
    sqrt(replays.variance) as replay_error,
    coalesce(scenarios.probability, 0) as scenario_probability,
    sqrt(coalesce(scenarios.variance, 0)) as scenario_error,
    scenario_probability - replay_probability as difference,
    replayed_starts,
    skipped_starts,
    current_source,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from {{ result_rows(ref('int_trajectory__replays'), 'replays') }} as replays
inner join points using (variant, start_id)
left join scenarios using (variant, start_id, ship_id, hour)
order by variant, start_id, hour
