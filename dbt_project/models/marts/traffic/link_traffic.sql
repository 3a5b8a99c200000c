select
    variant,
    flow_id,
    link_id,
    direction,
    ship_type,
    size_class,
    ships_per_year,
    speed_kn,
    speed_sd_kn,
    offset_shape,
    offset_mean_m,
    offset_sd_m,
    length_m,
    beam_m,
    draught_m,
    wind_area_m2,
    air_draught_m,
    origin,
    observed_passages
from {{ ref('int_traffic__flows') }}
order by variant, flow_id
