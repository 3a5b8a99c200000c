with bins as (
    select link_id, direction, unnest(bins, recursive := true)
    from {{ ref('int_ais__lateral_shapes') }}
    where links_variant = 'base' and ship_type is null
)

select
    link_id,
    direction,
    floor(offset_m / {{ offset_bin_m() }}) * {{ offset_bin_m() }} as from_offset_m,
    (floor(offset_m / {{ offset_bin_m() }}) + 1) * {{ offset_bin_m() }} as to_offset_m,
    sum(passages) as passages
from bins
group by all
order by all
