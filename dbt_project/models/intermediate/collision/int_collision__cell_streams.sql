with cells as (
    select *
    from {{ ref('int_traffic__cell_hours') }}
    where is_under_way and hours_per_year > 0
),

parties as (
    select distinct variant, link_id, ship_type, size_class, party_no from {{ ref('int_collision__parties') }}
)

select
    cells.variant,
    cells.cell_id,
    row_number() over ()::int as stream_no,
    parties.party_no,
    dense_rank() over (order by cells.ship_type, cells.size_class)::int as class_no,
    cells.link_id is null as is_off_route,
    cells.hours_per_year,
    cells.course_deg,
    cells.speed_kn,
    cells.length_m,
    cells.beam_m,
    greatest(1 - coalesce(own_tracks.own_share, 0), 0) as other_ships_share
from cells
semi join {{ ref('int_traffic__off_route') }} as off_route
    on (cells.variant, cells.cell_id) = (off_route.variant, off_route.cell_id)
inner join parties
    on
        (cells.variant, cells.ship_type, cells.size_class) = (parties.variant, parties.ship_type, parties.size_class)
        and coalesce(cells.link_id, {{ off_route() }}) = parties.link_id
inner join {{ ref('stg_variants') }} as variants on cells.variant = variants.variant
left join {{ ref('int_collision__own_tracks') }} as own_tracks
    on
        (variants.links_variant, cells.cell_id, cells.ship_type, cells.size_class)
        = (own_tracks.links_variant, own_tracks.cell_id, own_tracks.ship_type, own_tracks.size_class)
