{# Streams are many, so they are judged on hours spread evenly over a long record, and on a few pairs of a crowd. #}
{% set most_rows, least_hours, most_pairs, least_partners = 50000, 36, 400000, 8 %}
{# Our assumption: two ships that meet on one day do so in this many hours, of which a sample sees only one. #}
{% set hours_of_a_meeting = 4 %}
{#
    Who is pooled, from coarse to fine. Our assumptions: a pool's own ratio begins to count at so many standard
    deviations from the coarser one, and counts in full at one more. Finer pools are many, so chance goes further.
#}
{% set least_sds = {'route': 2, 'type': 3, 'stream': 3} %}
{% set least_change = 0.01 %}
{% set levels = least_sds | list %}

with days as (
    select links_variant, tracks_variant, batch_id from {{ ref('int_ais__settled_days') }}
    where links_variant in (
        select links_variant from {{ ref('stg_variants') }}
        inner join {{ settings('collision') }} using (variant)
        where shared_hours
    )
),

records as (
    select
        links_variant, tracks_variant, count(*) as row_count, row_number() over (order by links_variant)::int as sea_no
    from {{ ref('int_collision__presence') }}
    inner join days using (batch_id)
    group by links_variant, tracks_variant
),

-- Steps of the golden ratio keep in time with neither the day, the week nor the year.
hours as materialized (
    select
        sea_no, (epoch(hour) / 3600)::int as hour_no, season_weight,
        observed_share * season_weight as weighted_h,
        season_weight / observed_share as pair_weight,
        (hour_no * 0.6180339887) % 1
        < greatest({{ most_rows }} / row_count, {{ least_hours }} / count(*) over (partition by sea_no)) as is_sampled
    from (select *, hour::date as day from {{ observed_hours() }})
    inner join records using (tracks_variant)
    inner join {{ ref('int_ais__observed_days') }} using (tracks_variant, day)
    where observed_share > 0
),

seas as (
    select sea_no, sum(weighted_h) as all_h, sum(weighted_h) filter (where is_sampled) as sampled_h
    from hours
    group by sea_no
),

-- Off the routes a type has the odd number after its even one on the links.
ships as materialized (
    select
        sea_no, mmsi, ship_type, row_number() over (order by sea_no, mmsi)::int as ship_no,
        2 * dense_rank() over (order by sea_no, ship_type)::int as even_no
    from (select distinct tracks_variant, mmsi, ship_type from {{ ref('int_ais__reported_ships') }})
    inner join records using (tracks_variant)
),

named as materialized (
    select sea_no, hour_no, block_id, ship_no, even_no, leg_no, is_forward, sailed_m::double as sailed_m
    from {{ ref('int_collision__presence') }}
    inner join (select batch_id, sea_no from days inner join records using (links_variant)) using (batch_id)
    inner join ships using (sea_no, mmsi)
    where sailed_m > 0
),

-- For whole types nothing is sampled. Σ q₁ q₂ is the product of two sums, less each ship's product with itself.
ships_in_hours as materialized (
    select
        sea_no, block_id, even_no, ship_no, hour_no,
        sum(if(leg_no is null, 0, sailed_m)) as on_m, sum(if(leg_no is null, sailed_m, 0)) as off_m
    from named
    group by all
),

ships_at_any_time as (
    select
        sea_no, block_id, even_no, ship_no, sum(on_m * season_weight) as on_m, sum(off_m * season_weight) as off_m
    from ships_in_hours
    inner join hours using (sea_no, hour_no)
    group by all
),

{% set sides = ['on', 'off'] %}
{% for name, source, keys, weights, weight in [
    ('together', 'ships_in_hours', 'sea_no, block_id, hour_no', 'hours using (sea_no, hour_no)', 'pair_weight'),
    ('evenly', 'ships_at_any_time', 'sea_no, block_id', 'seas using (sea_no)', '1 / all_h'),
] %}
    types_{{ name }} as (
        with sums as materialized (
            select
                {{ keys }}, even_no,
                {% for side in sides %}
                    sum({{ side }}_m) as {{ side }}_m,
                    {% for other in sides %} sum({{ side }}_m * {{ other }}_m) as {{ side }}_{{ other }}, {% endfor %}
                {% endfor %}
            from {{ source }}
            group by all
        ),

        products as (
            select
                one.even_no, other.even_no as other_even_no,
                [{% for side in sides %}{% for other in sides %}
                    sum({{ weight }} * (
                        one.{{ side }}_m * other.{{ other }}_m
                        - if(one.even_no = other.even_no, one.{{ side }}_{{ other }}, 0)
                    )),
                {% endfor %}{% endfor %}] as products
            from sums as one
            inner join sums as other using ({{ keys }})
            inner join {{ weights }}
            group by one.even_no, other.even_no
        )

        select
            even_no + unnest([0, 0, 1, 1]) as type_no, other_even_no + unnest([0, 1, 0, 1]) as other_type_no,
            unnest(products) as {{ name }}
        from products
    ),
{% endfor %}

sampled as materialized (
    select
        named.* exclude (even_no, leg_no, is_forward), season_weight, pair_weight, row_count,
        even_no + (leg_no is null)::int as type_no,
        coalesce(link_id, {{ off_route() }}) as link_id,
        case when leg_no is null then 'any' when is_forward then 'forward' else 'reverse' end as direction
    from named
    inner join (from hours where is_sampled) using (sea_no, hour_no)
    inner join records using (sea_no)
    left join {{ ref('int_traffic__original_legs') }} using (links_variant, leg_no)
),

types as materialized (
    select
        sea_no, even_no + is_off as type_no, 2 * sea_no + is_off as route_no, ship_type,
        if(is_off = 1, {{ off_route() }}, null) as link_id, if(is_off = 1, 'any', null) as direction
    from (select distinct sea_no, even_no, ship_type from ships), (values (0), (1)) as sides (is_off)
),

streams as materialized (
    select *, row_number() over (order by type_no, link_id, direction)::int as stream_no
    from (select distinct type_no, link_id, direction from sampled)
    inner join (select sea_no, route_no, type_no, ship_type from types) using (type_no)
),

-- A crowd is dealt into groups, by no ship's name. Two share one by a chance of 1 / group_count, and count that often.
sailed as materialized (
    select
        sea_no, route_no, type_no, stream_no, block_id, hour_no, ship_no,
        sailed_m * season_weight as yearly_m,
        ceil(count(*) over crowd / greatest({{ most_pairs }} / row_count, {{ least_partners }}))::int as group_count,
        (hash(hour_no::bigint * 100000 + row_number() over crowd) % group_count)::int as group_no,
        sailed_m * sqrt(pair_weight * group_count) as hourly_m
    from sampled
    inner join streams using (sea_no, type_no, link_id, direction)
    window crowd as (
        partition by sea_no, block_id, hour_no order by sailed_m, stream_no, ship_no
        rows between unbounded preceding and unbounded following
    )
),

-- Two ships in the same water in the same hours of one day.
meetings as materialized (
    select
        {% for level in levels %}
            one.{{ level }}_no, other.{{ level }}_no as other_{{ level }}_no,
        {% endfor %}
        one.ship_no, other.ship_no as other_ship_no, hour_no // 24 as day_no,
        sum(one.hourly_m * other.hourly_m) as together
    from sailed as one
    inner join sailed as other using (sea_no, block_id, hour_no, group_no)
    where one.ship_no != other.ship_no
    group by all
),

{% for level in levels %}
    {% set pool = level ~ '_no, other_' ~ level ~ '_no' %}
    {{ level }}_samples as (
        select {{ pool }}, sum(together) as sampled_together, sum(together * together) / sum(together) as own_meeting
        from (select {{ pool }}, ship_no, other_ship_no, day_no, sum(together) as together from meetings group by all)
        group by all
    ),
{% endfor %}

-- All sampled pairs of ships in the same water at any time, less those of a ship with itself.
{% for name, keys in [('all_pairs', 'sea_no, block_id'), ('own_pairs', 'sea_no, block_id, ship_no')] %}
    {{ name }} as (
        with ways as materialized (select {{ keys }}, stream_no, sum(yearly_m) as way_m from sailed group by all)

        select one.stream_no, other.stream_no as other_stream_no, sum(one.way_m * other.way_m) as {{ name }}_m2
        from ways as one
        inner join ways as other using ({{ keys }})
        group by all
    ),
{% endfor %}

type_pairs as materialized (
    select
        one.route_no, other.route_no as other_route_no, type_no, other_type_no, coalesce(together, 0) as together,
        evenly, least(all_h / sampled_h, {{ hours_of_a_meeting }}) as unit_factor
    from types_evenly
    left join types_together using (type_no, other_type_no)
    inner join types as one using (type_no)
    inner join seas using (sea_no)
    inner join types as other on types_evenly.other_type_no = other.type_no
    where evenly > 0
),

-- In units of Σ x² / Σ x the meetings are a Poisson count, whose root has a standard deviation of a half.
{% for level in levels %}
    {% set pool = level ~ '_no, other_' ~ level ~ '_no' %}
    {{ level }}_pools as materialized (
        with pools as (
            {% if level == 'route' %}
                select
                    {{ pool }}, unit_factor, sum(together) as together, sum(evenly) as evenly,
                    1::double as coarser_factor, any_value(own_meeting) as one_meeting
                from type_pairs
                inner join route_samples using ({{ pool }})
                group by {{ pool }}, unit_factor
            {% elif level == 'type' %}
                select
                    type_pairs.*, factor as coarser_factor, coalesce(own_meeting, one_meeting) as one_meeting,
                    sampled_together
                from type_pairs
                inner join route_pools using (route_no, other_route_no)
                left join type_samples using ({{ pool }})
            {% else %}
                -- The sample is scaled so that it gives each pair of types the ratio of the whole record.
                select
                    {{ pool }}, types.type_no, types.other_type_no, 1 as unit_factor,
                    coalesce(stream_samples.sampled_together, 0) as together,
                    pairs_m2 / sum(pairs_m2) over (partition by types.type_no, types.other_type_no)
                    * types.sampled_together * types.evenly / nullif(types.together, 0) as evenly,
                    factor as coarser_factor, coalesce(own_meeting, one_meeting) as one_meeting
                from (
                    select *, all_pairs_m2 - coalesce(own_pairs_m2, 0) as pairs_m2
                    from all_pairs
                    left join own_pairs using ({{ pool }})
                ) as pairs
                left join stream_samples using ({{ pool }})
                inner join streams as one using (stream_no)
                inner join streams as other on pairs.other_stream_no = other.stream_no
                inner join type_pools as types on (one.type_no, other.type_no) = (types.type_no, types.other_type_no)
                where pairs_m2 > 1e-9 * all_pairs_m2 and (one.direction != 'any' or other.direction != 'any')
            {% endif %}
        ),

        judged as (
            select
                *,
                -- Within one pool each meeting stands twice.
                one_meeting * unit_factor * if({{ level }}_no = other_{{ level }}_no, 2, 1) as unit,
                together / unit as seen,
                evenly / unit as even,
                greatest(seen / even, 1) as own_factor,
                2 * abs(sqrt(seen) - sqrt(even * coarser_factor)) as sds,
                least(greatest(sds - {{ least_sds[level] }}, 0), 1) as weight
            from pools
            where evenly > 0
        )

        -- The meetings that some pools are shown not to have belong to the rest, as far as those had them.
        select
            *,
            nullif(sum((1 - weight) * evenly) over coarser, 0) as rest_evenly,
            greatest(coarser_factor, least(
                coarser_factor + sum(weight * evenly * (coarser_factor - own_factor)) over coarser / rest_evenly,
                sum((1 - weight) * together) over coarser / rest_evenly
            )) as rest_factor,
            rest_factor + weight * (own_factor - rest_factor) as found_factor,
            if(abs(found_factor / coarser_factor - 1) < {{ least_change }}, coarser_factor, found_factor) as factor
        from judged
        {% set coarser = levels[[loop.index0 - 1, 0] | max] %}
        window coarser as (partition by {{ coarser }}_no, other_{{ coarser }}_no)
    ),
{% endfor %}

routes as (
    select distinct sea_no, route_no, link_id, direction, null::varchar as ship_type from types
),

factors as (
    {% for level in levels %}
        select
            one.sea_no, one.link_id, one.direction, one.ship_type, other.link_id as other_link_id,
            other.direction as other_direction, other.ship_type as other_ship_type, round(factor, 3) as hours_factor,
            '{{ level }}s' as basis, round(seen, 3) as together_count, round(even, 3) as even_count
        from {{ level }}_pools as pools
        inner join {{ level }}s as one using ({{ level }}_no)
        inner join {{ level }}s as other on pools.other_{{ level }}_no = other.{{ level }}_no
        where factor != coarser_factor
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    variant,
    factors.* exclude (sea_no),
    {{ stream_key('variant', 'link_id', 'direction', 'ship_type') }} as stream_key,
    {{ stream_key('variant', 'other_link_id', 'other_direction', 'other_ship_type') }} as other_stream_key
from factors
inner join records using (sea_no)
inner join {{ ref('stg_variants') }} using (links_variant)
inner join {{ settings('collision') }} using (variant)
where shared_hours
