with totals as (
    select *, row_number() over (order by variant, scope, subject, hazard) - 1 as total_no from {{ ref('risk_summary') }}
),

parts as (
    select
        variant, scope, subject, hazard,
        row_number() over (order by variant, scope, subject, hazard) - 1 as part_no,
        case
            when accident = 'collision' then 'collision_causation'
            when not is_powered then 'engine_failures'
            when ram.model = 'geometric' then 'powered_causation'
            else 'navigational_errors'
        end as rate_parameter,
        if(accident = 'collision', 2, 1) as ship_count,
        frequency_per_year
    from totals
    inner join {{ ref('hazards') }} using (hazard)
    inner join {{ settings('ram') }} as ram using (variant)
    where scope != 'study' or accident != 'contact'
),

counts as (
    select * from {{ ref('int_decision__observed_counts') }}
),

-- Off the routes, the tracks near a farm count for it. Where a class has none there, all its tracks do.
traffic as (
    select
        parts.part_no,
        concat_ws('|', link_id, ship_type, size_class) as name,
        coalesce(near.observed_count, anywhere.observed_count) as observed_count,
        accidents.frequency_per_year / parts.frequency_per_year as share
    from {{ ref('int_decision__accidents') }} as accidents
    inner join parts using (variant, scope, subject, hazard)
    inner join (select * exclude (scope, subject) from counts where coalesce(scope, 'study') = 'study') as anywhere
        using (variant, link_id, ship_type, size_class)
    left join counts as near using (variant, scope, subject, link_id, ship_type, size_class)
),

{% set ratios %}
    select part_no, parameter, factor, ratio
    from {{ ref('int_decision__drift_ratios') }}
    inner join parts using (variant, scope, subject, hazard)
{% endset %}
{% set with_bases %}
    select totals.total_no, coalesce(base.total_no, -1) as base_total_no
    from totals
    left join (select * from totals where variant = 'base') as base using (scope, subject, hazard)
{% endset %}

shared_settings as (
    select distinct * exclude (variant) from {{ settings('uncertainty') }}
),

results as materialized (
    select risk_percentiles({
        'parts': {{ rows_of('select part_no, rate_parameter, ship_count, frequency_per_year from parts') }},
        'traffic': {{ rows_of('select * from traffic') }},
        'ratios': {{ rows_of(ratios) }},
        'members': {{ rows_of('select total_no, part_no from totals inner join parts on ' ~ counts_in('parts', 'totals')) }},
        'totals': {{ rows_of(with_bases) }},
        'factors': {{ rows_of('select * from ' ~ ref('uncertain_factors')) }},
        'settings': (
            select if(count(*) = 1, any_value(shared_settings), error(
                'Input fault: a variant changes [uncertainty], but all variants share their draws. Set it for the whole study.'
            ))
            from shared_settings
        )
    }) as result
),

swings as (
    select total_no, list({'parameter': parameter, 'low': low, 'high': high} order by parameter) as swings
    from (select unnest(result.swings, max_depth := 2) from results)
    group by total_no
)

select * exclude (total_no)
from totals
inner join (select unnest(result.percentiles, max_depth := 2) from results) using (total_no)
inner join swings using (total_no)
