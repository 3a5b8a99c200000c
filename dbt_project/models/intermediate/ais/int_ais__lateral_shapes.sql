with bins as (
    select
        links_variant,
        link_id,
        direction,
        -- Both are null in the rows for the direction as a whole.
        ship_type,
        size_class,
        sum(along_m / link_length_m) as passages,
        {{ weighted_mean('offset_m', 'along_m') }} as offset_m,
        {{ weighted_mean('offset_variance_m2 + offset_m ^ 2', 'along_m') }} as offset_square_m2
    from (select *, floor(offset_m / {{ offset_bin_m() }}) as bin_no from {{ ref('int_ais__classed_pieces') }} where along_m > 0)
    group by links_variant, link_id, direction, bin_no, grouping sets ((ship_type, size_class), ())
),

histograms as (
    select
        links_variant,
        link_id,
        direction,
        ship_type,
        size_class,
        list({'passages': passages, 'offset_m': offset_m, 'offset_square_m2': offset_square_m2} order by offset_m) as bins,
        any_value(settings.min_passages) as min_passages
    from bins
    inner join {{ settings('ais') }} as settings on bins.links_variant = settings.variant
    group by all
    having ship_type is null or sum(passages) >= any_value(settings.min_passages)
)

select * exclude (min_passages), fit_lanes(bins, min_passages) as lanes
from histograms
