with legs as (
    select
        *,
        {{ step_count('length_m') }} as step_count,
        sum(length_m) over (partition by links_variant, link_id order by leg) - length_m as before_m
    from {{ ref('int_traffic__original_legs') }}
    semi join {{ ref('int_ais__assignment_days') }} using (links_variant)
),

steps as (
    select
        links_variant,
        leg_no,
        step_no,
        is_forward,
        {% for column in ['along_m', 'offset_sum_m2', 'offset_square_sum_m3', 'log_speed_sum_m'] %}
            sum({{ column }}) as {{ column }},
        {% endfor %}
    from {{ ref('int_ais__steps') }}
    inner join {{ ref('int_ais__settled_days') }} using (batch_id)
    group by all
),

to_cut as (
    select links_variant, leg_no, length_m, step_count from legs
),

results as materialized (
    select links_variant, find_sections({'legs': of_legs.packed, 'steps': of_steps.packed}) as result
    from {{ rows_by('links_variant', 'to_cut') }} as of_legs
    inner join {{ rows_by('links_variant', 'steps') }} as of_steps using (links_variant)
),

sections as (
    select
        links_variant,
        link_id,
        (row_number() over (partition by links_variant, link_id order by leg, found.from_share))::int as section_no,
        leg,
        if(found.from_share = 0, '-infinity'::double, found.from_share * length_m) as from_m,
        if(found.to_share = 1, 'infinity'::double, found.to_share * length_m) as to_m,
        (found.to_share - found.from_share) * length_m as section_length_m,
        round((before_m + found.from_share * length_m) / link_length_m, 9) as from_share,
        round((before_m + found.to_share * length_m) / link_length_m, 9) as to_share,
        true as is_profile
    from (select links_variant, unnest(result.sections, recursive := true) from results) as found
    inner join legs using (links_variant, leg_no)
    qualify count(*) over (partition by links_variant, link_id) > 1
)

select * from sections
union all by name
select
    links_variant,
    link_id,
    0 as section_no,
    leg,
    '-infinity'::double as from_m,
    'infinity'::double as to_m,
    link_length_m as section_length_m,
    0 as from_share,
    1 as to_share,
    (links_variant, link_id) not in (select (links_variant, link_id) from sections) as is_profile
from legs
