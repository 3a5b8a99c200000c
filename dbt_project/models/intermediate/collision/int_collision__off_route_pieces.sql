{# Pairs go with the square of a cell's pieces, so a long record is sampled down to about so many. #}
{% set most_pieces, least_in_cell, most_in_cell = 300000, 30, 300 %}

with counts as (
    select links_variant, cell_id, sum(piece_count) as piece_count
    from {{ ref('int_ais__cell_hours') }}
    where link_id is null and is_under_way
    group by all
),

cells as (
    select
        *,
        least(
            1,
            {{ most_in_cell }} / piece_count,
            greatest(
                {{ least_in_cell }} / piece_count,
                {{ most_pieces }} / sum(piece_count) over (partition by links_variant)
            )
        ) as sampled_share
    from counts
)

select
    links_variant,
    cell_id,
    mmsi,
    ship_type,
    size_class,
    lon,
    lat,
    east_m,
    north_m,
    duration_s / 3600 * per_year_factor / sampled_share as hours_per_year,
    sailed_m / duration_s / {{ m_s_per_kn() }} as speed_kn,
    length_m,
    beam_m
from {{ ref('int_ais__classed_pieces') }}
inner join cells using (links_variant, cell_id)
where link_id is null and is_under_way and duration_s > 0 and hash(mmsi, start_s) / 2 ^ 64 <= sampled_share
