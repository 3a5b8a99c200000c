with networks as (
    select
        links_variant,
        list(struct_pack(leg_no, from_lon, from_lat, to_lon, to_lat, width_m) order by leg_no) as legs
    from {{ ref('int_traffic__original_legs') }}
    group by links_variant
),

assignments as (
    select
        variants.links_variant,
        variants.tracks_variant,
        {
            'stationary_below_m_s': settings.stationary_below_kn * {{ m_s_per_kn() }},
            'max_course_difference_deg': settings.max_course_difference_deg,
            'waypoint_tolerance_m': collision.waypoint_tolerance_m
        } as rules,
        coalesce(networks.legs, []) as legs
    from {{ ref('stg_variants') }} as variants
    inner join {{ settings('ais') }} as settings using (variant)
    inner join {{ settings('collision') }} as collision using (variant)
    left join networks using (links_variant)
    where variants.variant = variants.links_variant
)

select
    md5_number_lower(concat_ws('|', days.batch_id, assignments.rules, assignments.legs)) as batch_id,
    days.batch_id as tracks_batch_id,
    days.day,
    days.row_count,
    assignments.*
from assignments
inner join {{ ref('int_ais__days') }} as days using (tracks_variant)
