with links_variants as (
    select
        variants.links_variant,
        variants.tracks_variant,
        {
            'stationary_below_m_s': settings.stationary_below_kn * {{ m_s_per_kn() }},
            'max_course_difference_deg': settings.max_course_difference_deg
        } as rules,
        {% set legs %}
            select leg_no, from_lon, from_lat, to_lon, to_lat, width_m
            from {{ ref('int_traffic__original_legs') }} as legs
            where legs.links_variant = variants.links_variant
        {% endset %}
        coalesce({{ rows_of(legs) }}, []) as legs
    from {{ ref('stg_variants') }} as variants
    inner join {{ settings('ais') }} as settings using (variant)
    where variants.variant = variants.links_variant
)

select
    md5_number_lower(concat_ws('|', days.batch_id, links_variants.rules, links_variants.legs)) as batch_id,
    days.batch_id as tracks_batch_id,
    days.day,
    days.row_count,
    links_variants.*
from links_variants
inner join {{ ref('int_ais__days') }} as days using (tracks_variant)
