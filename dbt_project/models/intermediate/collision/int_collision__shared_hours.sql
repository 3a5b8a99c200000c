{# A long record is judged on hours spread evenly over it, and in its crowds on a share of the pairs. #}
{% set most_rows, least_hours, most_pairs = 50000, 36, 400000 %}
{#
    Who is pooled, from coarse to fine. Our assumptions: a pool's own ratio begins to count at so many standard
    deviations from the coarser one, and counts in full at one more. Finer pools are many, so chance goes further.
#}
{% set least_sds = {'route': 2, 'type': 3, 'stream': 3} %}
{% set levels = least_sds | list %}

with days as (
    select links_variant, tracks_variant, batch_id from {{ ref('int_ais__assignment_days') }}
    where links_variant in (
        select links_variant from {{ ref('stg_variants') }}
        inner join {{ settings('collision') }} using (variant)
        where shared_hours
    )
),

records as (
    select links_variant, tracks_variant, count(*) as row_count
    from {{ ref('int_collision__presence') }}
    inner join days using (batch_id)
    group by all
),

-- Steps of the golden ratio keep in time with neither the day, the week nor the year.
hours as materialized (
    select links_variant, (epoch(hour) / 3600)::int as hour_no, observed_share, season_weight
    from (select *, hour::date as day from {{ observed_hours() }})
    inner join records using (tracks_variant)
    inner join {{ ref('int_ais__observed_days') }} using (tracks_variant, day)
    where observed_share > 0
    qualify (hour_no * 0.6180339887) % 1
        < greatest({{ most_rows }} / row_count, {{ least_hours }} / count(*) over (partition by links_variant))
),

named as materialized (
    select
        links_variant, hour_no, block_id, {{ ship_key('mmsi') }} as ship_key, ship_type, sailed_m, observed_share,
        season_weight,
        coalesce(link_id, {{ off_route() }}) as link_id,
        case when is_forward then 'forward' when not is_forward then 'reverse' else 'any' end as direction
    from {{ ref('int_collision__presence') }}
    inner join days using (batch_id)
    inner join hours using (links_variant, hour_no)
    inner join (select distinct tracks_variant, mmsi, ship_type from {{ ref('int_ais__reported_ships') }})
        using (tracks_variant, mmsi)
    left join {{ ref('int_traffic__original_legs') }} using (links_variant, leg_no)
    where sailed_m > 0
),

streams as materialized (
    select
        *,
        dense_rank() over (order by links_variant)::int as sea_no,
        dense_rank() over (order by links_variant, direction = 'any')::int as route_no,
        dense_rank() over (order by links_variant, direction = 'any', ship_type)::int as type_no,
        row_number() over (order by links_variant, link_id, direction, ship_type)::int as stream_no
    from (select distinct links_variant, link_id, direction, ship_type from named)
    inner join (select links_variant, sum(observed_share * season_weight) as observed_h from hours group by all)
        using (links_variant)
),

-- A crowd is dealt into groups. Two ships share one by a chance of 1 / group_count, and then count that many times.
sailed as materialized (
    select
        sea_no, route_no, type_no, stream_no, block_id, hour_no, ship_key,
        sailed_m * season_weight as yearly_m,
        ceil(
            count(*) over (partition by sea_no, block_id, hour_no)
            * least(row_count, {{ most_rows }}) / {{ most_pairs }}
        )::int as group_count,
        (hash(ship_key // 2 + hour_no) % group_count)::int as group_no,
        sailed_m * sqrt(season_weight / observed_share * group_count) as hourly_m
    from named
    inner join streams using (links_variant, link_id, direction, ship_type)
    inner join records using (links_variant)
),

-- Two ships in the same water in the same hours of one day.
meetings as materialized (
    select
        {% for level in levels %}
            one.{{ level }}_no, other.{{ level }}_no as other_{{ level }}_no,
        {% endfor %}
        one.ship_key, other.ship_key as other_ship_key, hour_no // 24 as day_no,
        sum(one.hourly_m * other.hourly_m) as together
    from sailed as one
    inner join sailed as other using (sea_no, block_id, hour_no, group_no)
    where one.ship_key != other.ship_key
    group by all
),

-- All pairs of ships in the same water at any time, less those of a ship with itself.
{% for name, keys in [('all_pairs', 'sea_no, block_id'), ('own_pairs', 'sea_no, block_id, ship_key')] %}
    {{ name }} as (
        with ways as materialized (select {{ keys }}, stream_no, sum(yearly_m) as way_m from sailed group by all)

        select one.stream_no, other.stream_no as other_stream_no, sum(one.way_m * other.way_m) as {{ name }}_m2
        from ways as one
        inner join ways as other using ({{ keys }})
        group by all
    ),
{% endfor %}

before_route as (
    select
        {% for level in levels %}
            one.{{ level }}_no, other.{{ level }}_no as other_{{ level }}_no,
        {% endfor %}
        (all_pairs_m2 - coalesce(own_pairs_m2, 0)) / one.observed_h as evenly,
        1::double as factor,
        null::varchar as basis,
        null::double as one_meeting
    from all_pairs
    left join own_pairs using (stream_no, other_stream_no)
    inner join streams as one using (stream_no)
    inner join streams as other on all_pairs.other_stream_no = other.stream_no
    where all_pairs_m2 - coalesce(own_pairs_m2, 0) > 1e-9 * all_pairs_m2
),

-- In units of Σ x² / Σ x the meetings are a Poisson count, whose root has a standard deviation of a half.
{% for level in levels %}
    {% set pool = level ~ '_no, other_' ~ level ~ '_no' %}
    {{ level }}_pools as (
        select {{ pool }}, sum(together) as together, sum(together * together) / sum(together) as own_meeting
        from (select {{ pool }}, ship_key, other_ship_key, day_no, sum(together) as together from meetings group by all)
        group by all
    ),

    {{ 'judged' if loop.last else 'before_' ~ loop.nextitem }} as (
        select * exclude (together, own_meeting, unit, weight {{ ', seen, even' if not loop.last }}) replace (
            factor + weight * (greatest(seen / even, 1) - factor) as factor,
            if(weight > 0, '{{ level }}s', basis) as basis,
            coalesce(own_meeting, one_meeting) as one_meeting
        )
        from (
            select
                *,
                -- Within one pool each meeting stands twice.
                coalesce(own_meeting, one_meeting) * if({{ level }}_no = other_{{ level }}_no, 2, 1) as unit,
                coalesce(together, 0) / unit as seen,
                sum(evenly) over (partition by {{ pool }}) / unit as even,
                least(greatest(2 * abs(sqrt(seen) - sqrt(even * factor)) - {{ least_sds[level] }}, 0), 1) as weight
            from before_{{ level }}
            left join {{ level }}_pools using ({{ pool }})
        )
        where unit is not null
    ),
{% endfor %}

factors as (
    select
        one.links_variant, one.link_id, one.direction, one.ship_type, other.link_id as other_link_id,
        other.direction as other_direction, other.ship_type as other_ship_type, round(factor, 3) as hours_factor, basis,
        round(seen, 3) as together_count, round(even, 3) as even_count
    from judged
    inner join streams as one using (stream_no)
    inner join streams as other on judged.other_stream_no = other.stream_no
)

select
    variant,
    factors.* exclude (links_variant),
    {{ stream_key('variant', 'link_id', 'direction', 'ship_type') }} as stream_key,
    {{ stream_key('variant', 'other_link_id', 'other_direction', 'other_ship_type') }} as other_stream_key
from factors
inner join {{ ref('stg_variants') }} using (links_variant)
inner join {{ settings('collision') }} using (variant)
where shared_hours and hours_factor > 1
