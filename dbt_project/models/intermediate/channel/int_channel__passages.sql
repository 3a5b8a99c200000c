with built_in_grid as (
    select unnest(generate_series(
        {{ constant('channel_constants', 'built_in_min_speed_kn') }}::int,
        {{ constant('channel_constants', 'built_in_max_speed_kn') }}::int
    ))::double as speed_kn
),

-- Eq. 19-20 are linear in the clearance, so two clearances hold them exactly.
built_in as (
    select
        'bulk-65000' as ship_id,
        speed_kn,
        clearance_m,
        sum((m0_base + m0_per_clearance * clearance_m) * speed_kn ** speed_power) as m0_m2,
        sum((m2_base + m2_per_clearance * clearance_m) * speed_kn ** speed_power) as m2_m2_s2,
        {{ constant('channel_constants', 'built_in_hs_m') }} as hs_m,
        {{ constant('channel_constants', 'built_in_draught_m') }} as draught_m
    from built_in_grid
    cross join (select unnest([0, {{ constant('channel_constants', 'built_in_max_clearance_m') }}]) as clearance_m)
    cross join {{ ref('built_in_response') }}
    group by speed_kn, clearance_m
),

responses as (
    select variant, ship_id, speed_kn, clearance_m, m0_m2, m2_m2_s2, hs_m, draught_m, false as is_built_in
    from {{ ref('stg_ship_response') }}

    union all by name

    select variant, built_in.*, true as is_built_in
    from {{ ref('stg_variants') }}
    cross join built_in
    where variant not in (select variant from {{ ref('stg_ship_response') }})
),

ships as (
    select
        variant,
        ship_id,
        is_built_in,
        {
            'ship_id': ship_id,
            'own_draught_m': case
                when count(distinct responses.draught_m) <= 1 then max(responses.draught_m)
                else error(format(
                    'Input fault: ship ''{}'' has several draughts in ship_response. Give each its own ship_id.', ship_id
                ))
            end,
            'draught_m': any_value(options.draught_m),
            'hs_m': any_value(options.hs_m),
            'correlation': any_value(options.correlation),
            'acceptable_probability': any_value(options.acceptable_probability)
        } as ship,
        list({
            'speed_kn': speed_kn,
            'squat_m': coalesce(squat.value, 0) * options.block_coefficient * speed_kn ** 2,
            'hs_m': responses.hs_m,
            'clearance_m': clearance_m,
            'm0': m0_m2,
            'm2': m2_m2_s2
        }) as response
    from responses
    inner join {{ settings('channel') }} as options using (variant)
    left join {{ ref('channel_constants') }} as squat on squat.name = 'squat_' || options.squat
    group by variant, ship_id, is_built_in
),

channels as (
    select
        variant,
        channel_id,
        list({
            'segment': segment,
            'length_m': length_m,
            'clearance_m': clearance_m,
            'depth_m': depth_m,
            'water_level_m': water_level_m,
            'station_id': station_id
        }) as segments
    from {{ ref('int_channel__segments') }}
    group by variant, channel_id
),

recent_levels as (
    select variant, channel_id, station_id, time, level_m
    from {{ ref('int_channel__levels') }}
    inner join (select distinct variant, channel_id, station_id from {{ ref('int_channel__segments') }})
        using (variant, station_id)
    inner join {{ settings('channel') }} as options using (variant)
    qualify epoch(max(time) over (partition by variant, channel_id) - time) <= options.window_days * 86400
),

tides as (
    select variant, channel_id, list({'station_id': station_id, 'time_s': epoch(time), 'level_m': level_m}) as levels
    from recent_levels
    group by variant, channel_id
)

select
    variant,
    channel_id,
    ship_id,
    is_built_in,
    ship,
    response,
    segments,
    assess_transits({'ship': ship, 'response': response, 'segments': segments, 'levels': levels}) as result
from channels
inner join ships using (variant)
left join tides using (variant, channel_id)
