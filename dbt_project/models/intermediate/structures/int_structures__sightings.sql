{% set square_deg, node_deg = 0.01, 0.0005 %}
{% set slack_m, longest_unsteady_km = 50, 3 %}

with shoals as (
    select distinct depth_m, geometry from {{ ref('int_structures__shoals') }}
),

found as materialized (
    select shallow_squares({'shoals': {{ rows_of('from shoals') }}, 'side_deg': {{ square_deg }}::double}) as result
),

squares as (
    select unnest(result.squares, max_depth := 2) from found
),

segments as (
    select
        (hash(tracks.mmsi, tracks.day) >> 2)::bigint as passage_no,
        ships.draught_m as day_draught_m,
        [voyage for voyage in tracks.draughts if voyage.draught_m <= ships.length_m / 3] as voyages,
        unnest(list_prepend(null, tracks.points[:-3])) as earlier,
        unnest(tracks.points[:-2]) as start,
        unnest(tracks.points[2:]) as finish,
        unnest(tracks.points[3:]) as later
    from {{ ref('int_ais__tracks') }} as tracks
    inner join {{ ref('int_ais__days') }} as days using (batch_id)
    inner join {{ ref('int_ais__ships') }} as ships
        on (days.tracks_variant, tracks.day, tracks.mmsi) = (ships.tracks_variant, ships.day, ships.mmsi)
    where
        days.tracks_variant = (select tracks_variant from {{ ref('stg_variants') }} where variant = 'base')
        -- A ship of no known size may be a dinghy, and shows no depth.
        and (ships.is_draught_reported or not ships.is_length_estimated)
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
    inner join squares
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

witnesses as (
    select
        round((start.lon + east_deg * share) / {{ node_deg }})::int as column_no,
        round((start.lat + north_deg * share) / {{ node_deg }})::int as row_no,
        passage_no,
        bool_or(is_steady) as is_steady,
        max(draught_m)::double as draught_m
    from steps
    group by all
),

deepest as (
    select column_no, row_no, unnest(max({'draught_m': draught_m, 'witness_no': witness_no}, 2), max_depth := 2)
    from (select *, unnest(if(is_steady, [passage_no, -passage_no], [passage_no])) as witness_no from witnesses)
    group by column_no, row_no
)

select column_no * {{ node_deg }}::double as lon, row_no * {{ node_deg }}::double as lat, witness_no, draught_m
from deepest
