{{ config(materialized='incremental_by_day', meta={'batches': 'int_encounters__days'}) }}

-- Any two ships may meet, so a busy day is parted by time, and not by ship. The parts end with the kernel's slots.
with days as materialized (
    select
        *,
        {% for end, part in [('from', 0), ('to', 1)] %}
            epoch(day) + 1200 * (72 * (getvariable('ship_part') + {{ part }}) // getvariable('ship_parts'))
                as {{ end }}_s,
        {% endfor %}
    from ({{ days_of_round(ref('int_encounters__days')) }})
),

sources as (
    select batch_id, from_s, to_s, longest_step_s, unnest(sources, max_depth := 2) from days
),

near_in_time as (
    select
        sources.batch_id,
        sources.pieces_batch_id,
        tracks.mmsi,
        breaks_s,
        [
            point for point in {{ points_outside('points', 'partial_outages') }}
            if point.time_s between from_s - longest_step_s and to_s + longest_step_s
        ] as points
    from {{ ref('int_ais__tracks') }} as tracks
    inner join sources on tracks.batch_id = sources.tracks_batch_id
    where tracks.day between getvariable('first_day') - 1 and getvariable('last_day')
),

on_legs as (
    select
        sources.batch_id,
        sources.pieces_batch_id,
        mmsi,
        list(struct_pack(start_s, end_s := start_s + duration_s + 1e-3, leg_no, is_forward)) as pieces
    from {{ ref('int_ais__pieces') }} as pieces
    inner join sources on pieces.batch_id = sources.pieces_batch_id
    where
        start_s between epoch(getvariable('first_day') - 1) and epoch(getvariable('last_day') + 1)
        and leg_no is not null and start_s <= to_s and start_s + duration_s >= from_s - 1
    group by all
),

ships as (
    select batch_id, list({'mmsi': mmsi, 'points': {{ parted_at('points', 'breaks_s') }}, 'pieces': pieces}) as ships
    from near_in_time
    left join on_legs using (batch_id, pieces_batch_id, mmsi)
    group by batch_id
),

results as materialized (
    select
        batch_id,
        from_s + rules.apart_s as settled_from_s,
        to_s - rules.apart_s as settled_to_s,
        find_close_spells(ships, struct_insert(rules, from_s := from_s, to_s := to_s)) as spells
    from ships
    inner join days using (batch_id)
)

select * exclude (settled_from_s, settled_to_s), from_s < settled_from_s or to_s > settled_to_s as is_open
from (select * exclude (spells), unnest(spells, max_depth := 2) from results)

-- Without a row, a quiet day would be searched again in every run.
union all by name
select batch_id from days
