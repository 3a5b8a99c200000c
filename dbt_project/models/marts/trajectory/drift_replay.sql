with points as (
    select variant, start_id, ship_id, lon, lat
    from {{ ref('int_trajectory__replay_points') }}
    inner join {{ ref('int_trajectory__simulations') }} using (simulation_variant)
),

scenarios as (
    select * from {{ ref('int_trajectory__entries') }} where wind_farm_id is null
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
from {{ ref('int_trajectory__replays') }} as replays
inner join points using (variant, start_id)
left join scenarios using (variant, start_id, ship_id, hour)
order by variant, start_id, hour
