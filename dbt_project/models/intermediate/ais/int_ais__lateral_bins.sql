with pieces as (
    select *, floor(offset_m / {{ offset_bin_m() }}) as bin_no
    from {{ ref('int_ais__classed_pieces') }}
    where along_m > 0
)

select
    links_variant,
    link_id,
    direction,
    ship_type,
    size_class,
    bin_no,
    sum(along_m / link_length_m) as passages,
    {{ weighted_mean('offset_m', 'along_m') }} as offset_m,
    {{ weighted_mean('offset_variance_m2 + offset_m ^ 2', 'along_m') }} as offset_square_m2
from pieces
group by links_variant, link_id, direction, bin_no, grouping sets ((ship_type, size_class), ())
