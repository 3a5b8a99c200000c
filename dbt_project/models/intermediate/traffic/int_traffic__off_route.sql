with cells as (
    select * from {{ ref('int_ais__cell_hours') }} where link_id is null and is_under_way
),

-- One hull for each class, since a cell sees too few ships to have its own.
classes as (
    select
        survey,
        ship_type,
        size_class,
        {{ weighted_mean('length_m', 'hours_per_year') }} as length_m,
        {{ weighted_mean('beam_m', 'hours_per_year') }} as beam_m,
        {{ weighted_mean('draught_m', 'hours_per_year') }} as draught_m,
        null::double as wind_area_m2,
        null::double as air_draught_m
    from cells
    group by all
),

hulls as ({{ with_loadings('classes') }}),

placed as materialized (
    select *, cell_box(cell_id) as box from cells
)

select
    variants.variant,
    placed.cell_id,
    placed.box.lon,
    placed.box.lat,
    placed.course_deg,
    placed.miles_per_year / placed.hours_per_year as speed_kn,
    placed.hours_per_year * factors.own_factor * factors.overall_factor as ship_hours_per_year,
    placed.hours_per_year * factors.own_factor as unscaled_hours_per_year,
    factors.overall_factor,
    hulls.* exclude (survey)
from placed
inner join hulls using (survey, ship_type, size_class)
inner join {{ ref('stg_variants') }} as variants using (survey)
inner join {{ ref('int_traffic__factors') }} as factors
    on (variants.variant, placed.ship_type, {{ off_route() }}) = (factors.variant, factors.ship_type, factors.link_id)
