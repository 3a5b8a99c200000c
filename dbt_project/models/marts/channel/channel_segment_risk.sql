select
    channel_id,
    ship_id,
    speed_kn,
    segment,
    touch_probability,
    segments.clearance_m,
    required_clearance_m,
    extreme_motion_m,
    -- Quy et al., Eq. 6: Δ = η − β.
    extreme_motion_m - required_clearance_m as penetration_m,
    extreme_motion_m - segments.clearance_m as extreme_excess_m,
    given.length_m,
    given.depth_m,
    given.water_level_m,
    squat_m,
    given.lon,
    given.lat,
    {{ point('given.lon', 'given.lat') }} as geometry
from {{ ref('int_channel__segment_risks') }} as segments
inner join {{ ref('int_channel__segments') }} as given using (variant, channel_id, segment)
where variant = 'base'
order by channel_id, ship_id, speed_kn, segment
