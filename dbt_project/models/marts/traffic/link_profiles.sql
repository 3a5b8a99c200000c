with loaded as (
    select *, unnest(loadings) as loading, generate_subscripts(loadings, 1) as loading_no
    from {{ ref('int_traffic__completed_flows') }}
    where is_profile and variant in (
        select variant from {{ ref('stg_variants') }} semi join {{ ref('int_ais__sections') }} using (links_variant)
    )
)

select
    variant,
    row_number() over (partition by variant order by loaded.flow_id, loading_no)::int as flow_id,
    link_id,
    from_share,
    to_share,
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
    self_overtaking_share,
    self_meeting_share,
    origin,
    pace_factor
from loaded
order by variant, loaded.flow_id, loading_no
