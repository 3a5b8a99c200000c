{% set strip_columns %}
    variant, link_id, ship_type, size_class, from_lon, from_lat, to_lon, to_lat, offset_mean_m, offset_sd_m,
    is_uniform, unscaled_passages_per_year, speed_kn, length_m, beam_m, loadings, turn_share, extension_m, gaps_m,
    is_in_harbour, guessed_share, served_farm_ids
{% endset %}
{% set class %}
    is_off_route, link_id, ship_type, size_class, is_small_craft, is_in_harbour, is_guess, served_farm_ids
{% endset %}

with strips as (
    select {{ strip_columns }}, pace_h_per_nm, false as is_off_route from {{ ref('int_traffic__link_strips') }}
    union all
    select {{ strip_columns }}, 1 / speed_kn, true from {{ ref('int_traffic__off_route') }}
    union all by name
    select
        variant, link_id, ship_type, size_class, from_lon, from_lat, to_lon, to_lat, offset_sd_m, length_m, beam_m,
        loadings, unscaled_hours_per_year as anchored_hours_per_year, true as is_uniform, true as is_off_route,
        0 as offset_mean_m, 0 as unscaled_passages_per_year, 0 as speed_kn, 0 as turn_share, []::double[] as gaps_m,
        harbour_id is not null as is_in_harbour, guessed_share, served_farm_ids
    from {{ with_harbour(ref('int_anchor__strips')) }}
),

built as (
    select variant, list(wind_farm_id) as farm_ids
    from {{ ref('int_structures__farms') }}
    where not is_planned and object_count > 0
    group by variant
),

measured as materialized (
    select
        strips.* replace (
            coalesce([farm for farm in served_farm_ids if list_contains(built.farm_ids, farm)], []) as served_farm_ids
        ),
        is_off_route and guessed_share = 1 as is_guess,
        distance_m(from_lon, from_lat, to_lon, to_lat) as strip_length_m,
        {{ keeps_its_track('ship_type', 'length_m', 'reroute') }} as is_small_craft
    from strips
    inner join {{ settings('reroute') }} as reroute using (variant)
    left join built using (variant)
    where unscaled_passages_per_year > 0 or anchored_hours_per_year > 0
),

classes as (
    select
        *,
        dense_rank() over (partition by variant order by is_off_route, link_id)::int as link_no,
        row_number() over (partition by variant order by {{ class }})::int as class_no
    from (select distinct variant, {{ class }} from measured)
),

loaded as (
    select * exclude (loadings), unnest(loadings) as loading from measured where strip_length_m > 0
)

select
    variant,
    row_number() over () as stream_no,
    link_no,
    class_no,
    link_id,
    ship_type,
    size_class,
    is_small_craft,
    is_in_harbour,
    guessed_share,
    served_farm_ids,
    is_off_route,
    anchored_hours_per_year is not null as is_at_anchor,
    from_lon,
    from_lat,
    to_lon,
    to_lat,
    turn_share::double as turn_share,
    extension_m::double as extension_m,
    gaps_m::double[] as gaps_m,
    is_uniform,
    offset_mean_m::double as offset_mean_m,
    offset_sd_m::double as offset_sd_m,
    speed_kn,
    length_m,
    beam_m,
    loading.draught_m,
    loading.air_draught_m,
    loading.wind_area_m2,
    loading.displacement_t,
    loaded.unscaled_passages_per_year * loading.share as unscaled_passages_per_year,
    loaded.unscaled_passages_per_year * loading.share * strip_length_m / {{ metres_per_nm() }}
        as unscaled_miles_per_year,
    coalesce(anchored_hours_per_year * loading.share, unscaled_miles_per_year * pace_h_per_nm)
        as unscaled_hours_per_year,
    overall_factor
from loaded
inner join classes using (variant, {{ class }})
inner join (select distinct variant, overall_factor from {{ ref('int_traffic__factors') }}) using (variant)
where loading.share > 0
