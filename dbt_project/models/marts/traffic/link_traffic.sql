with loaded as (
    select *, unnest(loadings) as loading, generate_subscripts(loadings, 1) as loading_no
    from {{ ref('int_traffic__flows') }}
)

select
    variant,
    row_number() over (partition by variant order by loaded.flow_id, loading_no)::int as flow_id,
    link_id,
    direction,
    ship_type,
    size_class,
    ships_per_year * loading.share as ships_per_year,
    speed_kn,
    speed_sd_kn,
    offset_shape,
    offset_mean_m,
    offset_sd_m,
    length_m,
    beam_m,
    loading.draught_m,
    loading.wind_area_m2,
    loading.air_draught_m,
    origin,
    observed_passages * loading.share as observed_passages,
    loaded.flow_id as pooled_flow_id,
    pace_factor
from loaded
order by variant, loaded.flow_id, loading_no
