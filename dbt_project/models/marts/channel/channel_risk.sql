with transits as (
    select variant, channel_id, ship_id, unnest(result.transits, max_depth := 2)
    from {{ ref('int_channel__passages') }}
    where variant = 'base'
)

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
from transits
inner join {{ settings('channel') }} as options using (variant)
order by channel_id, ship_id, speed_kn
