with changed as (
    select variant from {{ source('study', 'traffic_factors') }} where factor != 1
    {% for table in ['link_moves', 'link_closures', 'planned_farms'] %}
        union select variant from {{ source('study', table) }}
    {% endfor %}
),

without_farms as (
    select variant, min(without_variant) as without_variant from {{ source('study', 'comparisons') }} group by variant
),

unchanged as (
    select variant, coalesce(without_variant, variant) as unchanged_variant
    from {{ ref('stg_variants') }}
    left join without_farms using (variant)
    where coalesce(without_variant, variant) not in (select variant from changed)
)

select
    variants.variant,
    tracks_variant,
    links_variant,
    first(variants.variant) over (
        partition by links_variant, distance_nm, apart_min, company_min, company_speed_kn, min_angle_deg, shared_hours
        order by position
    ) as listed_variant,
    coalesce(
        unchanged_variant,
        arg_min(unchanged_variant, position) over (partition by links_variant, min_angle_deg, shared_hours)
    ) as todays_variant,
    distance_nm * {{ metres_per_nm() }} as distance_m,
    apart_min * 60 as apart_s,
    company_min * 60 as company_s,
    company_speed_kn * {{ m_s_per_kn() }} as company_m_s,
    sparse_above_min * 60 as sparse_above_s,
    min_angle_deg,
    sample_share,
    observed_h
from {{ ref('stg_variants') }} as variants
inner join {{ ref('int_ais__observation') }} using (tracks_variant)
inner join {{ settings('encounters') }} using (variant)
inner join {{ settings('collision') }} using (variant)
left join unchanged using (variant)
where {{ is_shown('variants.variant') }}
