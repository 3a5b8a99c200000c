select
    channel_id,
    ship_id,
    speed_kn,
    touch_probability,
    is_acceptable,
    spare_clearance_m,
    draught_m,
    max_draught_m,
    hs_m,
    duration_s
from {{ ref('int_channel__transits') }}
where variant = 'base'
order by channel_id, ship_id, speed_kn
