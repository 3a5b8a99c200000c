{#
    A query: how often ships touch where at least one is off the routes, once by cell and once by pair of parties.
    `distances` is a query of variant and distance_m. Where that is over 0, it counts the ships that pass within it.
    `pieces` has the columns of int_collision__off_route_pieces.
#}
{% macro off_route_sums(distances, pieces, causation) -%}
{% set hazards = ['overtaking', 'crossing', 'head_on'] %}

with variants as (
    select
        variant, links_variant, off_route_variant, min_angle_deg, distance_m,
        row_number() over (order by variant, distance_m)::int - 1 as variant_no
    from ({{ distances }})
    inner join {{ off_route_variants() }} using (variant)
    inner join {{ settings('collision') }} using (variant)
),

ships as (
    select *, row_number() over (partition by off_route_variant order by mmsi) as ship_no
    from (select distinct off_route_variant, mmsi from {{ pieces }})
),

classes as (
    select
        *, row_number() over (partition by off_route_variant order by ship_type, size_class, is_in_harbour) as class_no
    from (select distinct off_route_variant, ship_type, size_class, is_in_harbour from {{ pieces }})
),

pieces as (
    select * exclude (mmsi, ship_type, size_class, is_in_harbour)
    from {{ pieces }}
    inner join ships using (off_route_variant, mmsi)
    inner join classes using (off_route_variant, ship_type, size_class, is_in_harbour)
),

-- A pair takes the geometric mean of its two causation factors.
roots as (
    select
        variant, link_id, ship_type, size_class, party_no,
        {% for hazard in hazards %}
            sqrt(max({{ causation }}) filter (where hazard = '{{ hazard }}')) as {{ hazard }},
        {% endfor %}
    from {{ ref('int_collision__parties') }}
    group by all
),

-- Those off the routes come first, which keeps the kernel's table of factors small.
streams as materialized (
    select *, {{ hours_keys('ways') }}, row_number() over (order by home_direction != 'any', ways)::int as stream_no
    from (
        select variant, link_id as home_link_id, 'any' as home_direction, ship_type
        from {{ ref('int_collision__parties') }}
        where link_id = {{ off_route() }}
        union
        select variant, home_link_id, home_direction, ship_type from {{ ref('int_traffic__leg_flows') }}
    ) as ways
    where variant in (select variant from variants semi join {{ ref('int_collision__shared_hours') }} using (variant))
),

shared_hours as (
    select off_route_variant, one.stream_no, other.stream_no as other_stream_no, {{ hours_factor() }} as hours_factor
    from streams as one
    inner join streams as other using (variant)
    inner join (select distinct variant, off_route_variant from variants) using (variant)
    {{ hours_joins() }}
    where one.home_direction = 'any' and {{ hours_factor() }} > 1
),

-- In a harbour a party has a negative number. The first party of a pair is the one whose place counts.
parties as (
    select
        off_route_variant, variant_no, class_no, if(is_in_harbour, -party_no, party_no) as party_no,
        coalesce(stream_no, 0) as stream_no,
        {% for hazard in hazards %}
            {{ hazard }} * own_factor * overall_factor as {{ hazard }},
        {% endfor %}
    from roots
    inner join {{ ref('int_traffic__factors') }} using (variant, link_id, ship_type)
    inner join variants using (variant)
    inner join classes using (off_route_variant, ship_type, size_class)
    left join (select variant, ship_type, stream_no from streams where home_direction = 'any')
        using (variant, ship_type)
    where link_id = {{ off_route() }}
),

fleets as (
    select
        links_variant, link_id, section_no, direction, ship_type, size_class, mmsi,
        dense_rank() over (partition by links_variant order by link_id, section_no, direction, ship_type, size_class)
            as fleet_no,
        round(sum(along_m * per_year_factor) / sum(sum(along_m * per_year_factor)) over fleet, 9) as share
    from {{ ref('int_ais__passages') }}
    group by links_variant, link_id, section_no, direction, ship_type, size_class, mmsi
    window fleet as (partition by links_variant, link_id, section_no, direction, ship_type, size_class)
),

own_shares as (
    select off_route_variant, ship_no, fleet_no, share
    from fleets
    inner join (select distinct links_variant, off_route_variant from variants) using (links_variant)
    inner join ships using (off_route_variant, mmsi)
),

flows as (
    select
        off_route_variant, variant_no, party_no, coalesce(stream_no, 0) as stream_no,
        if(flows.origin = 'ais', coalesce(fleet_no, 0), 0) as fleet_no,
        {% for end, other_end in [('from', 'to'), ('to', 'from')] %}
            if(direction = 'forward', flows.{{ end }}_lon, flows.{{ other_end }}_lon) as {{ end }}_lon,
            if(direction = 'forward', flows.{{ end }}_lat, flows.{{ other_end }}_lat) as {{ end }}_lat,
        {% endfor %}
        offset_mean_m, offset_sd_m, offset_shape = 'uniform' as is_uniform,
        ships_per_year, unnest({{ crossing_ship('flows') }}), {{ hazards | join(', ') }}
    from {{ ref('int_traffic__leg_flows') }} as flows
    inner join roots using (variant, link_id, ship_type, size_class)
    inner join variants using (variant)
    left join (select distinct * exclude (mmsi, share) from fleets)
        using (links_variant, link_id, section_no, direction, ship_type, size_class)
    left join streams using (variant, home_link_id, home_direction, ship_type)
),

-- One call serves all variants with the same tracks, which meet each other alike in each.
results as materialized (
    select
        min_angle_deg,
        distance_m,
        off_route_encounters({
            {% for table in ['pieces', 'parties', 'flows', 'own_shares', 'shared_hours'] %}
                '{{ table }}': of_{{ table }}.packed,
            {% endfor %}
            'min_angle_deg': min_angle_deg,
            'distance_m': distance_m
        }) as result
    from (select distinct off_route_variant, min_angle_deg, distance_m from variants)
    inner join {{ rows_by('off_route_variant', 'pieces') }} as of_pieces using (off_route_variant)
    inner join {{ rows_by('off_route_variant', 'parties') }} as of_parties using (off_route_variant)
    left join {{ rows_by('off_route_variant', 'flows') }} as of_flows using (off_route_variant)
    left join {{ rows_by('off_route_variant', 'own_shares') }} as of_own_shares using (off_route_variant)
    left join {{ rows_by('off_route_variant', 'shared_hours') }} as of_shared_hours using (off_route_variant)
),

sums as (
    select min_angle_deg, distance_m, unnest(result.cells, recursive := true) from results
    union all by name
    select min_angle_deg, distance_m, unnest(result.pairs, recursive := true) from results
)

select
    variant, distance_m, hazard, cell_id, abs(sums.party_no) as party_no, abs(sums.other_party_no) as other_party_no,
    sum(frequency_per_year) as frequency_per_year,
    sum(frequency_per_year) filter (where sums.party_no < 0) as in_harbour_per_year
from sums
inner join variants using (variant_no, min_angle_deg, distance_m)
group by all
{%- endmacro %}
