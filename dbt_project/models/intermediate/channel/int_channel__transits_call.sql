with responses as (
    select variant, ship_id, list(struct_pack(speed_kn, squat_m, hs_m, clearance_m, m0_m2, m2_m2_s2)) as response
    from {{ ref('int_channel__responses') }}
    group by variant, ship_id
),

channels as (
    select
        variant,
        channel_id,
        list(struct_pack(segment, length_m, clearance_m, depth_m, water_level_m, station_id)) as segments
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
    assess_transits({'ship': ship, 'response': response, 'segments': segments, 'levels': levels}) as result
from channels
inner join {{ ref('int_channel__ships') }} as ship using (variant)
inner join responses using (variant, ship_id)
left join tides using (variant, channel_id)
