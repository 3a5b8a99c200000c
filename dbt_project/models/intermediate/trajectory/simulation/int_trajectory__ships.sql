{% set hull = ['length_m', 'beam_m', 'draught_m', 'height_m'] %}

with mapped as (
    select * from {{ settings('trajectory') }}
    where variant in (select variant from {{ ref('int_trajectory__variants') }} where has_map)
),

given as (
    select variant, ship_id, {{ hull | join(', ') }} from {{ ref('stg_drift_ships') }} semi join mapped using (variant)
),

-- From the reference traffic, so that a variant which changes the amounts keeps its ships.
counted as (
    select mapped.variant, mapped.max_ships, sources.*, {{ is_active('sources', 'mapped') }} as counts
    from (select * from mapped anti join given using (variant)) as mapped
    inner join {{ ref('int_trajectory__sources') }} as sources on sources.is_reference
    qualify counts or not bool_or(counts) over (partition by variant)
),

classes as (
    select
        variant,
        max_ships,
        ship_type,
        size_class,
        sum(reference_hours) as hours,
        {% for column in hull %}
            round({{ weighted_mean(column, 'reference_hours') }}, 4) as {{ column }},
        {% endfor %}
    from counted
    group by all
),

ranked as (
    select
        *,
        row_number() over by_length - 1 as class_no,
        count(*) over (partition by variant) <= max_ships as is_own_group,
        max_ships * hours / sum(hours) over (partition by variant) as span,
        max_ships * sum(hours) over by_length / sum(hours) over (partition by variant) as up_to
    from classes
    window by_length as (partition by variant order by length_m, ship_type, size_class)
),

-- Groups by length, with equal shares of the hours. A class on the edge of two is in both, so that none jumps.
grouped as (
    select
        *,
        if(is_own_group, (group_no = class_no)::int, least(up_to, group_no + 1) - greatest(up_to - span, group_no))
            as share
    from (select *, unnest(range(max_ships)) as group_no from ranked)
    where share > 0
),

found as (
    select
        variant,
        {% for column in hull %}
            ceil(round({{ weighted_mean(column, 'share') }} * 10, 4)) / 10 as {{ column }},
        {% endfor %}
    from grouped
    group by variant, group_no
    union
    select variant, {% for column in hull %} {{ constant('trajectory_constants', 'ship_' ~ column) }}, {% endfor %}
    from mapped
    where variant not in (select variant from given union select variant from classes)
)

select * from given
union all by name
select
    * replace (greatest(height_m, draught_m + 0.1) as height_m),
    format('{:g} x {:g} x {:g} x {:g} m', {{ hull | join(', ') }}) as ship_id
from found
