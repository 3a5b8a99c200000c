select
    channel_id,
    ship_id,
    speed_kn,
    {% for moment in ['opens', 'closes', 'best', 'high_water'] %}
        epoch_ms(({{ moment }}_s * 1000)::bigint) as {{ moment }}_at,
    {% endfor %}
    (closes_s - opens_s) / 3600 as open_h,
    touch_probability,
    spare_clearance_m,
    max_draught_m
from {{ ref('int_channel__windows') }}
where variant = 'base'
order by channel_id, ship_id, speed_kn, opens_at
