{# A circle is far wider than a hull, so far fewer pieces settle its sums than those of the collisions. #}
{% set most_pieces = 20000 %}

{% set distances -%}
    select distinct todays_variant as variant, distance_m
    from {{ ref('int_encounters__variants') }}
    where variant = listed_variant and todays_variant is not null
{%- endset %}

with distances as ({{ distances }}),

flows as (
    select distinct
        variant,
        flow_id,
        distance_m,
        struct_pack(offset_mean_m, offset_sd_m, is_uniform := offset_shape = 'uniform', beam_m := distance_m) as lane,
        {{ crossing_ship('leg_flows') }} as ship
    from {{ ref('int_traffic__leg_flows') }} as leg_flows
    inner join distances using (variant)
),

parts as (
    select distinct variant, part_no, from_lon, from_lat, to_lon, to_lat
    from {{ ref('int_traffic__leg_flows') }}
    semi join distances using (variant)
),

in_harbours as (
    select variant, part_no, sum(share) as harbour_share
    from parts
    inner join ({{ harbour_cuts('parts') }}) using (from_lon, from_lat, to_lon, to_lat)
    where is_in_harbour
    group by all
),

-- Two ships as broad as the distance touch just where their middles pass within it.
along_links as materialized (
    select
        variant,
        distance_m,
        part_no,
        link_id,
        other_link_id,
        hazard as kind,
        sum(passings_per_year * mean_hull_overlap_probability(
            one.lane,
            struct_update(other.lane, offset_mean_m := if(hazard = 'head_on', -1, 1) * other.lane.offset_mean_m),
            from_gap_m,
            to_gap_m
        )) as per_year
    from {{ ref('int_collision__link_pairs') }} as pairs
    inner join flows as one using (variant, flow_id)
    inner join (select variant, distance_m, flow_id as other_flow_id, lane from flows) as other
        using (variant, distance_m, other_flow_id)
    group by all
),

-- The ships of a bend pass each other on its links, and are counted there. So do half of those at a fork: the formula
-- has straight courses on both sides of the node, and on one side these ships share a way.
at_nodes as (
    select
        variant,
        distance_m,
        node_no,
        sum(
            candidates_per_year * (1 - same_way_share / 2)
            * close_crossings_per_candidate(cos(radians(angle_deg)), one.ship, other.ship, distance_m)
        ) as per_year
    from {{ ref('int_collision__node_pairs') }} as pairs
    inner join flows as one using (variant, flow_id)
    inner join (select variant, distance_m, flow_id as other_flow_id, ship from flows) as other
        using (variant, distance_m, other_flow_id)
    where hazard != 'bend'
    group by all
),

nodes as (
    select
        node_no,
        round(any_value(lon), 7) as lon,
        round(any_value(lat), 7) as lat,
        list(distinct link_id order by link_id) as link_ids
    from {{ ref('int_traffic__arms') }}
    group by node_no
),

fewer_pieces as materialized (
    select * exclude (kept_share) replace (hours_per_year / kept_share as hours_per_year)
    from (
        select *, least({{ most_pieces }} / count(*) over (partition by off_route_variant), 1) as kept_share
        from {{ ref('int_collision__off_route_pieces') }}
        where off_route_variant in (
            select off_route_variant from {{ off_route_variants() }} semi join distances using (variant)
        )
    )
    where hash(mmsi, lon, lat) / 2 ^ 64 <= kept_share
),

off_route as ({{ off_route_sums(distances, 'fewer_pieces', '1') }}),

to_split as (
    select
        variant, distance_m, 'link' as place, unnest([link_id, other_link_id]) as place_id, kind,
        per_year / 2 as all_per_year, per_year / 2 * coalesce(harbour_share, 0) as in_harbour_per_year
    from along_links
    left join in_harbours using (variant, part_no)
    union all
    select
        variant, distance_m, 'off_route', {{ off_route() }}, hazard,
        frequency_per_year, coalesce(in_harbour_per_year, 0)
    from off_route
    where cell_id is null
)

select
    variant, distance_m, place, place_id, kind, is_in_harbour,
    sum(if(is_in_harbour, in_harbour_per_year, greatest(all_per_year - in_harbour_per_year, 0))) as per_year
from to_split, (values (false), (true)) as sides (is_in_harbour)
group by all

union all by name

select
    variant, distance_m, 'node' as place, {{ node_id('lon', 'lat') }} as place_id, 'crossing' as kind,
    harbour_id is not null as is_in_harbour, link_ids, lon, lat, per_year
from at_nodes
inner join {{ with_harbour('nodes') }} using (node_no)
