{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__section_days'}) }}
{% set passage = 'batch_id, mmsi, passage_no, is_forward, section_no, reported_draught_m' %}

with days as ({{ days_of_round(ref('int_ais__section_days')) }}),

settled as (
    select distinct on (settled_batch_id) settled_batch_id as batch_id, pieces_batch_id, tracks_variant from days
),

sections as (
    select batch_id, settled_batch_id, leg_no, unnest(sections, recursive := true) from days
),

shared as (
    select
        sections.batch_id,
        section_no,
        pieces.* exclude (batch_id),
        least((to_m - place_m) / along_m, 0.5) - greatest((from_m - place_m) / along_m, -0.5) as share
    from {{ pieces_under_way('settled') }} as pieces
    inner join sections on pieces.batch_id = sections.settled_batch_id and pieces.leg_no = sections.leg_no
    where along_m > 0
),

parts as (
    select * replace (along_m * share as along_m), duration_s * share as part_s from shared where share > 1e-6
),

bins as (
    select
        {{ passage }},
        floor(offset_m / {{ offset_bin_m() }})::int as bin_no,
        min(start_s) as start_s,
        max(start_s + part_s) as end_s,
        sum(part_s) as duration_s,
        sum(along_m) as along_m,
        sum(along_m * sailed_m / duration_s) as speed_sum_m2_s,
        sum(along_m * offset_m) as offset_sum_m2,
        sum(along_m * (offset_variance_m2 + offset_m::double * offset_m)) as offset_square_sum_m3
    from parts
    group by all
)

select
    {{ passage }},
    min(start_s) as start_s,
    max(end_s) as end_s,
    {% for column in ['duration_s', 'along_m', 'speed_sum_m2_s', 'offset_sum_m2'] %}
        sum({{ column }}) as {{ column }},
    {% endfor %}
    list(struct_pack(bin_no, along_m, offset_sum_m2, offset_square_sum_m3)) as bins
from bins
group by all

-- Without a row, a leg that nobody sailed would be summed again in every run.
union all by name
select batch_id from days
