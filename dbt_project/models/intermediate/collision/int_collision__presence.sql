{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__settled_days'}) }}
{# Our assumption: 20 km, which a ship sails in about an hour. #}
{% set block_deg = 0.18 %}

with days as ({{ days_of_round(ref('int_ais__settled_days')) }}),

sailed as materialized (
    select
        batch_id, mmsi, leg_no, is_forward, cell_id, sailed_m,
        floor((start_s + duration_s / 2) / 3600)::int as hour_no
    from {{ pieces_under_way('days') }} as pieces
    where start_s between epoch(getvariable('first_day') - 1) and epoch(getvariable('last_day') + 2)
),

blocks as (
    select
        cell_id,
        floor(lat / {{ block_deg }}) as row_no,
        (row_no * 10000 + floor(lon * cos(radians((row_no + 0.5) * {{ block_deg }})) / {{ block_deg }}))::int
            as block_id
    from (select cell_id, unnest(cell_box(cell_id)) from (select distinct cell_id from sailed))
)

select batch_id, hour_no, block_id, mmsi, leg_no, is_forward, sum(round(sailed_m)::int)::int as sailed_m
from sailed
inner join blocks using (cell_id)
group by all
