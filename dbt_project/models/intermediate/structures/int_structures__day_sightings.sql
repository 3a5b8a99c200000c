{{ config(materialized='incremental_by_day', meta={'batches': 'int_structures__sighting_days'}) }}
{% set square_deg, node_deg = shallow_square_deg(), 0.0005 %}
{% set slack_m, longest_unsteady_km = 50, 3 %}

with days as ({{ days_of_round(ref('int_structures__sighting_days')) }}),

segments as (
    select
        days.batch_id,
        (hash(mmsi, ships.day) >> 2)::bigint as passage_no,
        day_draught_m,
        voyages,
        unnest(list_prepend(null, points[:-3])) as earlier,
        unnest(points[:-2]) as start,
        unnest(points[2:]) as finish,
        unnest(points[3:]) as later
    from {{ witnesses() }} as ships
    inner join days using (tracks_batch_id)
    where {{ in_round('ships.day') }} and {{ in_ship_part('mmsi') }}
),

-- In parts no longer than a square, so that only those near a shoal need be followed closely.
parts as (
    select
        * exclude (day_draught_m, voyages),
        coalesce(
            if(len(voyages) > 1, [one.draught_m for one in voyages if one.first_s <= start.time_s][-1], null),
            voyages[1].draught_m,
            day_draught_m
        ) as draught_m,
        {{ wrap_deg('finish.lon - start.lon + 180') }} - 180 as east_deg,
        finish.lat - start.lat as north_deg,
        greatest(abs(east_deg), abs(north_deg)) as span_deg,
        floor(span_deg / {{ square_deg }})::int + 1 as part_count
    from segments
    where start.track_no = finish.track_no
),

near_shoals as (
    select
        parts.*,
        earlier is not null
        and later is not null
        and {{ is_in_line('earlier', 'start', 'finish', slack_m) }}
        and {{ is_in_line('start', 'finish', 'later', slack_m) }} as is_steady,
        floor(span_deg / part_count / {{ node_deg }})::int + 1 as step_count
    from (select *, unnest(range(part_count)) as part from parts) as parts
    inner join {{ ref('int_structures__shallow_squares') }} as squares
        on
            floor({{ wrap_deg('start.lon + east_deg * (part + 0.5) / part_count') }} / {{ square_deg }})::int
            = squares.column_no
            and floor((start.lat + north_deg * (part + 0.5) / part_count) / {{ square_deg }})::int = squares.row_no
    where parts.draught_m > squares.depth_m
),

-- A steady track bears itself out. Any other may hold a stray position, or cut a corner if it is long.
steps as (
    select *, (part + (unnest(range(step_count)) + 0.5) / step_count) / part_count as share
    from near_shoals
    where is_steady or {{ km_between('start', 'finish') }} <= {{ longest_unsteady_km }}
),

seen as (
    select
        batch_id,
        round((start.lon + east_deg * share) / {{ node_deg }})::int as column_no,
        round((start.lat + north_deg * share) / {{ node_deg }})::int as row_no,
        passage_no,
        bool_or(is_steady) as is_steady,
        max(draught_m)::double as draught_m
    from steps
    group by all
)

select
    batch_id,
    column_no * {{ node_deg }}::double as lon,
    row_no * {{ node_deg }}::double as lat,
    unnest({{ deepest_two() }}, max_depth := 2)
from (select *, unnest(if(is_steady, [passage_no, -passage_no], [passage_no])) as witness_no from seen)
group by batch_id, column_no, row_no

-- Without a row, a day with no ship near a shoal would be searched again in every run.
union all by name
select batch_id from days
