with networks as (
    select variant, list(struct_pack(link_id, leg, from_lon, from_lat, to_lon, to_lat) order by link_id, leg) as legs
    from {{ ref('int_traffic__legs') }}
    group by variant
),

calls as (
    select variant, {'legs': networks.legs, 'tolerance_m': settings.waypoint_tolerance_m} as inputs
    from networks
    inner join {{ settings('collision') }} as settings using (variant)
),

found as materialized ({{ once_per_distinct('find_nodes', 'calls') }}),

traffic as (
    select
        variant,
        link_id,
        sum(if(direction = 'forward', unscaled_ships_per_year, 0) order by flow_id) as forward_per_year,
        sum(if(direction = 'reverse', unscaled_ships_per_year, 0) order by flow_id) as reverse_per_year,
        bool_or(origin = 'table') as is_from_table
    from {{ ref('int_traffic__flows') }}
    group by all
)

select
    arms.* replace (dense_rank() over (order by variant, node_no)::int as node_no),
    if(is_ahead, 'reverse', 'forward') as arriving_direction,
    coalesce(if(is_ahead, reverse_per_year, forward_per_year), 0) as arriving_per_year,
    coalesce(if(is_ahead, forward_per_year, reverse_per_year), 0) as leaving_per_year,
    coalesce(is_from_table, false) as is_from_table
from {{ result_rows('found', 'arms') }} as arms
left join traffic using (variant, link_id)
anti join {{ source('study', 'link_closures') }} using (variant, link_id)
