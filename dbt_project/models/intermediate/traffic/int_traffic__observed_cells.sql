with cells as (
    select variants.variant, cells.rowid as row_no, cells.* exclude (links_variant)
    from {{ ref('int_ais__cell_hours') }} as cells
    inner join {{ ref('stg_variants') }} as variants using (links_variant)
),

moved_ends as (
    select
        variant,
        width_m,
        bearing_deg(original_ends[1].lon, original_ends[1].lat, original_ends[2].lon, original_ends[2].lat)
            as course_deg,
        unnest(original_ends) as place
    from {{ ref('int_traffic__legs') }}
    where is_moved
),

off_route as materialized (
    select variant, row_no, course_deg, cell_box(cell_id) as box
    from cells
    semi join moved_ends using (variant)
    where link_id is null and is_under_way
),

-- Ships that round a waypoint wide are on neither link for a moment. Left behind, they would meet their own lane.
carried as (
    select
        variant,
        row_no,
        min({'lon': box.lon + place.new_lon - place.lon, 'lat': box.lat + place.new_lat - place.lat}) as moved
    from off_route
    inner join moved_ends using (variant)
    inner join {{ settings('ais') }} as settings using (variant)
    where
        place.new_lon is not null
        and {{ km_between('box', 'place') }} * 1000 <= width_m / 2
        and 90 - abs({{ angle_between('off_route.course_deg', 'moved_ends.course_deg') }} - 90)
        <= settings.max_course_difference_deg
    group by all
)

select
    cells.* replace (coalesce(carried.cell_id, cells.cell_id) as cell_id),
    factors.own_factor,
    factors.overall_factor
from cells
left join (select *, cell_at(moved.lon, moved.lat) as cell_id from carried) as carried using (variant, row_no)
inner join {{ ref('int_traffic__factors') }} as factors
    on
        (cells.variant, cells.ship_type) = (factors.variant, factors.ship_type)
        and coalesce(cells.link_id, {{ off_route() }}) = factors.link_id
