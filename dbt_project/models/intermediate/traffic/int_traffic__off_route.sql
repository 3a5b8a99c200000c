{% set strip = 'strips_variant, tile_lon, tile_lat, east_m_per_deg, north_m_per_deg, box_no' %}
{% set ships = 'ship_type, size_class, is_small_craft, is_in_harbour, is_size_guessed, fleet_no' %}

with service_craft as (
    select *, dense_rank() over (order by served_farm_ids)::int as fleet_no
    from (select variant as off_route_variant, tracks_variant from {{ ref('stg_variants') }})
    inner join {{ service_craft() }} using (tracks_variant)
),

-- In metres east (x) and north (y) of the middle of a tile.
placed as (
    select
        pieces.* exclude (lon, lat),
        cells.* exclude (variants, off_route_variant, cell_id, length_m),
        cells.length_m as box_length_m,
        {{ keeps_its_track('ship_type', 'pieces.length_m', 'cells') }} as is_small_craft,
        {{ in_harbour('harbours', 'pieces.lon', 'pieces.lat') }} as is_in_harbour,
        coalesce(service_craft.fleet_no, 0) as fleet_no,
        (pieces.lon - tile_lon) * east_m_per_deg as x,
        (pieces.lat - tile_lat) * north_m_per_deg as y,
        east_m * cos(radians(tile_lat)) / cos(radians(pieces.lat)) as run_x,
        north_m::double as run_y,
        (round(atan2(run_x, run_y) / (2 * pi()) * sectors)::int + sectors) % sectors * 2 * pi() / sectors as sector_rad,
        ({{ wrap_deg('nearest_lon - pieces.lon + 180') }} - 180) * east_m_per_deg * run_y
        > (nearest_lat - pieces.lat) * north_m_per_deg * run_x as has_nearest_to_starboard
    from {{ off_route_pieces() }} as pieces
    inner join {{ ref('int_traffic__off_route_cells') }} as cells using (off_route_variant, cell_id)
    left join {{ ref('int_harbours__cells') }} as harbours using (cell_id)
    left join service_craft using (off_route_variant, mmsi)
    where sailed_m > 0
),

boxed as (
    select
        *,
        hash(
            width_m,
            sector_rad,
            floor((x * sin(sector_rad) + y * cos(sector_rad)) / box_length_m)::int,
            floor((x * cos(sector_rad) - y * sin(sector_rad)) / width_m)::int,
            has_nearest_to_starboard,
            is_in_harbour
        ) as box_no,
        sailed_m * per_year_factor as way_m,
        duration_s * per_year_factor / 3600 as hours
    from placed
),

sums as materialized (
    select
        {{ strip }},
        {{ ships }},
        is_draught_reported,
        round({{ weighted_mean('draught_m', 'way_m') }}, 2) as mean_draught_m,
        sum(hours) as hours_per_year,
        sum(way_m) as m_per_year,
        sum(way_m * length_m) as of_length,
        sum(way_m * beam_m) as of_beam,
        sum(run_x) as of_run_x,
        sum(run_y) as of_run_y,
        sum(way_m * x) as of_x,
        sum(way_m * y) as of_y,
        sum(way_m * (x * x + run_x * run_x / 12)) as of_xx,
        sum(way_m * (x * y + run_x * run_y / 12)) as of_xy,
        sum(way_m * (y * y + run_y * run_y / 12)) as of_yy
    from boxed
    group by {{ strip }}, {{ ships }}, is_draught_reported, {{ draught_band('draught_m') }}
),

moments as (
    select
        {{ strip }},
        atan2(sum(of_run_x), sum(of_run_y)) as course_rad,
        sum(of_x) / sum(m_per_year) as x,
        sum(of_y) / sum(m_per_year) as y,
        sum(of_xx) / sum(m_per_year) - x * x as xx,
        sum(of_xy) / sum(m_per_year) - x * y as xy,
        sum(of_yy) / sum(m_per_year) - y * y as yy
    from sums
    group by {{ strip }}
),

-- The rectangle with the same centre, and the same spread along and across the mean course. All classes share it.
rectangles as (
    select
        *,
        xx * sin(course_rad) ^ 2 + xy * sin(2 * course_rad) + yy * cos(course_rad) ^ 2 as along_m2,
        sqrt(3 * greatest(along_m2, 0.1)) as half_length_m,
        {% for end, sign in [('from', '-'), ('to', '+')] %}
            round(tile_lon + (x {{ sign }} half_length_m * sin(course_rad)) / east_m_per_deg, 7) as {{ end }}_lon,
            round(tile_lat + (y {{ sign }} half_length_m * cos(course_rad)) / north_m_per_deg, 7) as {{ end }}_lat,
        {% endfor %}
        round(sqrt(greatest(xx + yy - along_m2, 0)), 2) as offset_sd_m,
        tile_lon + x / east_m_per_deg as lon,
        tile_lat + y / north_m_per_deg as lat
    from moments
),

strips as materialized (
    select *, distance_m(from_lon, from_lat, to_lon, to_lat) as strip_length_m, cell_at(lon, lat) as cell_id
    from rectangles
),

ships as (
    select
        sums.*,
        m_per_year / sum(m_per_year) over class as share,
        round(sum(of_length) over class / sum(m_per_year) over class, 1) as length_m,
        round(sum(of_beam) over class / sum(m_per_year) over class, 1) as beam_m,
        mean_draught_m as draught_m,
        null::double as wind_area_m2,
        null::double as air_draught_m,
        {{ ballast_share('is_draught_reported', 'guessed', 'types') }} as ballast_share
    from sums
    left join (select variant as strips_variant, * from {{ ref('int_ais__guessed_classes') }}) as guessed
        using (strips_variant, ship_type, size_class)
    inner join {{ ref('ship_types') }} as types using (ship_type)
    window class as (partition by {{ strip }}, {{ ships }})
),

hulls as materialized (
    select ships.*, {{ completed_hull('ships', 'types') }} as hull
    from ships
    inner join {{ ref('ship_types') }} as types using (ship_type)
),

classes as (
    select
        {{ strip }},
        {{ ships }},
        length_m,
        beam_m,
        sum(hours_per_year) as hours_per_year,
        sum(m_per_year) as m_per_year,
        {{ pooled_loadings('hull', 'share') }} as loadings
    from hulls
    group by all
),

variants as (
    select strips_variant, unnest(variants) as variant
    from (select distinct strips_variant, variants from {{ ref('int_traffic__off_route_cells') }})
)

select
    variant,
    factors.link_id,
    ship_type,
    size_class,
    is_small_craft,
    is_in_harbour,
    is_size_guessed::double as guessed_share,
    fleets.served_farm_ids,
    from_lon,
    from_lat,
    to_lon,
    to_lat,
    0::double as offset_mean_m,
    offset_sd_m,
    true as is_uniform,
    m_per_year / strip_length_m * own_factor as unscaled_passages_per_year,
    m_per_year / {{ metres_per_nm() }} / hours_per_year as speed_kn,
    length_m,
    beam_m,
    loadings,
    0::double as turn_share,
    null::double as extension_m,
    []::double[] as gaps_m,
    cell_id,
    lon,
    lat,
    hours_per_year * own_factor * overall_factor as ship_hours_per_year,
    overall_factor
from classes
inner join strips using ({{ strip }})
inner join variants using (strips_variant)
inner join {{ ref('int_traffic__factors') }} as factors using (variant, ship_type)
left join (select distinct fleet_no, served_farm_ids from service_craft) as fleets using (fleet_no)
where factors.link_id = {{ off_route() }}
