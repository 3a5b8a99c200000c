{% set class = 'links_variant, link_id, section_no, direction, ship_type, size_class' %}

with parts as (
    select {{ class }}, section_length_m, per_year_factor, unnest(bins, recursive := true)
    from {{ ref('int_ais__classed_parts') }}
),

bins as (
    select
        {{ class }},
        bin_no,
        sum(along_m / section_length_m) as passages,
        sum(along_m * per_year_factor / section_length_m) as per_year,
        sum(offset_sum_m2 * per_year_factor) / nullif(sum(along_m * per_year_factor), 0) as offset_m,
        sum(offset_square_sum_m3 * per_year_factor) / nullif(sum(along_m * per_year_factor), 0) as offset_square_m2
    from parts
    group by links_variant, link_id, section_no, direction, bin_no, grouping sets ((ship_type, size_class), ())
)

-- The shape is the year's. The number stays that which was seen, since it says how much evidence there is.
select * exclude (per_year) replace (per_year * sum(passages) over class / sum(per_year) over class as passages)
from bins
window class as (partition by {{ class }})
