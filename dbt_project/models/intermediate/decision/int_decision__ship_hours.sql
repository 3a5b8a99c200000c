{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__settled_days'}) }}

with days as ({{ days_of_round(ref('int_ais__settled_days')) }})

select
    batch_id,
    mmsi,
    floor(start_s / 3600)::int as hour_no,
    leg_no,
    if(leg_no is null, pieces.cell_id, null) as cell_id,
    max(start_s + duration_s) as last_s,
    sum(duration_s) as under_way_s,
    sum(if(leg_no is null, sailed_m, along_m)) as sailed_m
from {{ pieces_under_way('days') }} as pieces
group by all
