with off_route_cells as (
    select links_variant, cell_id from {{ ref('int_ais__cell_hours') }} where link_id is null and is_under_way
),

by_stream as (
    select
        links_variant,
        cell_id,
        ship_type,
        size_class,
        mmsi,
        link_id,
        grouping(mmsi) = 1 as is_whole_class,
        sum(duration_s) as time_s
    from {{ ref('int_ais__classed_pieces') }} as pieces
    semi join off_route_cells using (links_variant, cell_id)
    where is_under_way and is_in_area
    group by links_variant, cell_id, ship_type, size_class, link_id, direction, course_sector, rollup (mmsi)
),

-- The sum of the products of time over every two streams, of which at least one is off the routes.
paired as (
    select
        links_variant,
        cell_id,
        ship_type,
        size_class,
        is_whole_class,
        sum(time_s) ^ 2 - sum(if(link_id is null, time_s ^ 2, 0)) - sum(if(link_id is null, 0, time_s)) ^ 2 as paired_s2
    from by_stream
    group by links_variant, cell_id, ship_type, size_class, is_whole_class, mmsi
    having count(*) > 1 and bool_or(link_id is null)
)

select
    links_variant,
    cell_id,
    ship_type,
    size_class,
    round(sum(paired_s2) filter (where not is_whole_class) / sum(paired_s2) filter (where is_whole_class), 9)
        as own_share
from paired
where paired_s2 > 0
group by links_variant, cell_id, ship_type, size_class
having own_share > 0
