{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__settled_days'}) }}

with days as ({{ days_of_round(ref('int_ais__settled_days')) }}),

legs as (
    select batch_id, leg_no, length_m, {{ step_count('length_m') }} as step_count
    from days
    inner join {{ ref('int_traffic__original_legs') }} using (links_variant)
),

-- What a ship sails beyond a leg's end, round its waypoint, counts in the last step.
pieces as (
    select
        batch_id, leg_no, is_forward, along_m, offset_m, offset_variance_m2, step_count,
        ln(sailed_m / duration_s) as log_speed,
        (place_m - along_m / 2) / legs.length_m * step_count as from_step,
        (place_m + along_m / 2) / legs.length_m * step_count as to_step,
        least(greatest(floor(from_step), 0), step_count - 1)::int as first_step,
        least(greatest(floor(to_step), 0), step_count - 1)::int as last_step
    from {{ pieces_under_way('days') }} as pieces
    inner join legs using (batch_id, leg_no)
    where along_m > 0
),

shared as (
    select
        *,
        along_m * if(
            first_step = last_step,
            1,
            (if(step_no = last_step, to_step, step_no + 1) - if(step_no = first_step, from_step, step_no))
            / (to_step - from_step)
        ) as way_m
    from (select *, unnest(generate_series(first_step, last_step)) as step_no from pieces)
)

select
    batch_id,
    leg_no,
    step_no,
    is_forward,
    sum(way_m) as along_m,
    sum(way_m * offset_m) as offset_sum_m2,
    sum(way_m * (offset_variance_m2 + offset_m::double * offset_m)) as offset_square_sum_m3,
    sum(way_m * log_speed) as log_speed_sum_m
from shared
group by all
