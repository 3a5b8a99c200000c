{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__days'}) }}

with days as ({{ days_of_round(ref('int_ais__days')) }}),

-- Tracks are made first and clipped after, or the edges of the area would lose traffic.
surroundings as (
    select
        batch_id,
        south - margin_deg as south,
        north + margin_deg as north,
        west - margin_deg / cos(radians(least(greatest(abs(south), abs(north)), 89))) as west,
        span_deg + 2 * margin_deg / cos(radians(least(greatest(abs(south), abs(north)), 89))) as span_deg
    from
        {{ ref('stg_area') }},
        (
            select
                batch_id,
                greatest(cleaning.max_gap_s * cleaning.max_speed_m_s / {{ metres_per_nm() }} / 60, 0.5) as margin_deg
            from days
        )
),

-- The UDF reads these hours of stg_ais from the lake itself: lists of millions of reports are slow to make in SQL.
-- depends_on: {{ ref('stg_ais') }}
ships as (
    select
        batch_id,
        days.day,
        unnest(clean_days(
            {
                'folder': '{{ env_var("SEAROOM_LAKE", "../../lake") }}/ais',
                'part': getvariable('ship_part'),
                'parts': getvariable('ship_parts')
            },
            [struct_insert(one, file_no := list_position(days.file_ids, one.file_id)) for one in days.file_hours],
            struct_insert(days.cleaning, day_start_s := epoch(days.day)),
            surroundings,
            area
        ), max_depth := 2)
    from days
    inner join surroundings using (batch_id)
    cross join {{ ref('stg_area') }} as area
)

select *, draughts[-1].draught_m as draught_m, len(points) as point_count from ships
