with cells as (
    select variants.variant, cells.rowid as row_no, cells.*
    from {{ ref('int_ais__cell_hours') }} as cells
    inner join {{ ref('stg_variants') }} as variants using (links_variant)
),

places as materialized (
    select
        cells.variant,
        cells.link_id,
        cells.leg,
        cells.cell_id,
        {% for end in ['from_lon', 'from_lat', 'to_lon', 'to_lat'] %}
            legs.{{ end }},
            original.{{ end }} as old_{{ end }},
        {% endfor %}
        legs.length_m / original.length_m as stretch,
        row_number() over () as place_no
    from (select distinct variant, links_variant, link_id, leg, cell_id from cells) as cells
    inner join {{ ref('int_traffic__legs') }} as legs using (variant, link_id, leg)
    inner join {{ ref('int_traffic__original_legs') }} as original using (links_variant, link_id, leg)
    where legs.is_moved
),

shares as (
    select unnest(
        move_with_legs({
            'places': {{ rows_of('select * exclude (variant, link_id, leg, stretch) from places') }}
        }).cells,
        recursive := true
    )
),

moves as (
    select variant, link_id, leg, places.cell_id, shares.cell_id as new_cell_id, share * stretch as share
    from places
    inner join shares using (place_no)
)

select
    cells.variant,
    cells.row_no,
    coalesce(moves.new_cell_id, cells.cell_id) as cell_id,
    cells.link_id,
    cells.direction,
    cells.ship_type,
    cells.size_class,
    cells.is_under_way,
    cells.hours_per_year * coalesce(moves.share, 1) * factors.own_factor * factors.overall_factor as hours_per_year,
    cells.miles_per_year / cells.hours_per_year as speed_kn,
    cells.length_m,
    cells.beam_m,
    cells.draught_m
from cells
left join moves using (variant, link_id, leg, cell_id)
inner join {{ ref('int_traffic__factors') }} as factors
    on
        (cells.variant, cells.ship_type) = (factors.variant, factors.ship_type)
        and coalesce(cells.link_id, {{ off_route() }}) = factors.link_id
