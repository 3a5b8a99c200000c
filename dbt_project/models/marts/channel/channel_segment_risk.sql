select
    channel_id,
    ship_id,
    speed_kn,
    segment,
    touch_probability,
    segments.clearance_m,
    required_clearance_m,
    extreme_motion_m,
    extreme_motion_m - required_clearance_m as penetration_m,
    extreme_motion_m - segments.clearance_m as extreme_excess_m,
    given.length_m,
    given.depth_m,
    given.water_level_m,
    squat_m,
    given.lon,
    given.lat,
    {{ point('given.lon', 'given.lat') }} as geometry
from {{ passage_rows('segments') }}
inner join {{ ref('int_channel__segments') }} as given using (variant, channel_id, segment)
order by channel_id, ship_id, speed_kn, segment
