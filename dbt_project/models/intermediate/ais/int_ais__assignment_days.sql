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
),

-- Tracks run on across a short outage, and must be parted there. What was heard in a partial one is left out.
breaks as (
    select
        days.batch_id,
        days.tracks_variant,
        list((outages.from_s + outages.to_s) / 2 order by from_s) as breaks_s,
        list(struct_pack(from_s, to_s) order by from_s) filter (where outages.is_partial) as partial_outages
    from {{ ref('int_ais__days') }} as days
    inner join {{ ref('int_ais__outages') }} as outages using (tracks_variant)
    where
        (outages.is_partial or outages.to_s - outages.from_s < 2 * days.cleaning.max_gap_s)
        and outages.to_s > epoch(days.day)
        and outages.from_s < epoch(days.day + 1) + days.cleaning.max_gap_s
    group by days.batch_id, days.tracks_variant
),

sizes as (
    select batch_id, sum(point_count)::bigint as point_count from {{ ref('int_ais__tracks') }} group by batch_id
)

select
    md5_number_lower(concat_ws(
        '|', days.batch_id, assignments.rules, assignments.legs, breaks.breaks_s, breaks.partial_outages
    )) as batch_id,
    days.batch_id as tracks_batch_id,
    days.day,
    -- A point of a track takes about twice the memory that a report does in cleaning.
    2 * coalesce(sizes.point_count, 0) as row_count,
    breaks.breaks_s,
    breaks.partial_outages,
    assignments.*
from assignments
inner join {{ ref('int_ais__days') }} as days using (tracks_variant)
left join breaks using (batch_id, tracks_variant)
left join sizes using (batch_id)
