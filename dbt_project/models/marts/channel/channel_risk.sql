select
    channel_id,
    ship_id,
    speed_kn,
    touch_probability,
    touch_probability <= options.acceptable_probability as is_acceptable,
    spare_clearance_m,
    transits.draught_m,
    transits.draught_m + spare_clearance_m as max_draught_m,
    transits.hs_m,
    duration_s
from {{ passage_rows('transits') }}
inner join {{ settings('channel') }} as options using (variant)
order by channel_id, ship_id, speed_kn
