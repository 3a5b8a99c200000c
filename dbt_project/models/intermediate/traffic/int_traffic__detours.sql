with networks as (
    select
        variant,
        list(struct_pack(link_id, from_lon, from_lat, to_lon, to_lat, length_m, is_closed) order by link_id, leg)
            as legs
    from {{ ref('int_traffic__legs') }}
    group by variant
)

select
    variant,
    closures.link_id as closed_link_id,
    unnest(
        find_detour(struct_pack(variant, closed_link_id := closures.link_id, closures.via, networks.legs)).links,
        recursive := true
    )
from {{ source('study', 'link_closures') }} as closures
inner join networks using (variant)
