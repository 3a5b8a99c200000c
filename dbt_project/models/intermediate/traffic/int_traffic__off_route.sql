-- One hull for each class, since a cell sees too few ships to have its own.
with classes as (
    select
        links_variant,
        ship_type,
        size_class,
        {{ weighted_mean('length_m', 'hours_per_year') }} as length_m,
        {{ weighted_mean('beam_m', 'hours_per_year') }} as beam_m,
        {{ weighted_mean('draught_m', 'hours_per_year') }} as draught_m,
        null::double as wind_area_m2,
        null::double as air_draught_m
    from {{ ref('int_ais__cell_hours') }}
    where link_id is null and is_under_way
    group by all
),

hulls as materialized (
    select
        links_variant,
        ship_type,
        size_class,
        length_m,
        complete_hull(
            struct_pack(length_m, beam_m, draught_m, wind_area_m2, air_draught_m),
            types,
            {{ constants('hull_constants') }},
            {{ constant('samson_constants', 'water_density_kg_m3') }}
        ) as hull
    from classes
    inner join {{ ref('ship_types') }} as types using (ship_type)
),

placed as materialized (
    select *, cell_box(cell_id) as box
    from {{ ref('int_traffic__observed_cells') }}
    where link_id is null and is_under_way
),

-- A cell is a kilometre across.
with_ends as materialized (
    select
        *,
        sail(box.lon, box.lat, course_deg + 180, 500) as entry,
        sail(box.lon, box.lat, course_deg, 500) as exit
    from placed
)

select
    variants.variant,
    {{ off_route() }} as link_id,
    placed.entry.lon as from_lon,
    placed.entry.lat as from_lat,
    placed.exit.lon as to_lon,
    placed.exit.lat as to_lat,
    0::double as offset_mean_m,
    500 / sqrt(3) as offset_sd_m,
    true as is_uniform,
    placed.miles_per_year * placed.own_factor * {{ metres_per_nm() }} / 1000 as unscaled_passages_per_year,
    0::double as turn_share,
    null::double as extension_m,
    []::double[] as gaps_m,
    placed.cell_id,
    placed.box.lon,
    placed.box.lat,
    placed.course_deg,
    placed.miles_per_year / placed.hours_per_year as speed_kn,
    placed.hours_per_year * placed.own_factor * placed.overall_factor as ship_hours_per_year,
    placed.hours_per_year * placed.own_factor as unscaled_hours_per_year,
    placed.overall_factor,
    hulls.ship_type,
    hulls.size_class,
    hulls.length_m,
    unnest(hulls.hull)
from with_ends as placed
inner join {{ ref('stg_variants') }} as variants using (variant)
inner join hulls using (links_variant, ship_type, size_class)
