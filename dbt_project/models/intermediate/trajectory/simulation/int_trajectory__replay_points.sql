with middle_ships as (
    select * from {{ ref('int_trajectory__ships') }}
    where variant in (select simulation_variant from {{ ref('int_trajectory__simulations') }})
    qualify
        row_number() over (partition by variant order by length_m, ship_id)
        = count(*) over (partition by variant) // 2 + 1
),

threats as (
    select variant, start_id, ship_id, max(probability) as probability
    from {{ ref('int_trajectory__entries') }}
    where wind_farm_id is null
    group by all
),

nearest_farms as (
    select
        variant,
        start_id,
        min((distance_m, wind_farm_id))[2] as wind_farm_id,
        min(distance_m) < {{ constant('trajectory_constants', 'replay_distance_m') }} as is_close
    from {{ ref('int_trajectory__start_farms') }}
    group by variant, start_id
),

candidates as (
    select
        starts.*,
        middle_ships.* exclude (variant),
        coalesce(round(threats.probability, 9), 0) as probability,
        is_close,
        row_number() over (
            partition by variant, wind_farm_id, is_close order by threats.probability desc nulls last, start_id
        ) as place_at_farm
    from {{ ref('int_trajectory__starts') }} as starts
    inner join middle_ships using (variant)
    inner join nearest_farms using (variant, start_id)
    left join threats using (variant, start_id, ship_id)
)

-- The most threatening starts, of each farm in turn, that are not right beside it.
select variant as simulation_variant, start_id, lon, lat, ship_id, length_m, beam_m, draught_m, height_m
from candidates
inner join {{ settings('trajectory') }} as options using (variant)
qualify
    row_number() over (partition by variant order by is_close, place_at_farm, probability desc, start_id)
    <= options.replay_points
