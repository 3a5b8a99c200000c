with cleanings as (
    select
        variant as tracks_variant,
        {
            'max_gap_s': max_gap_min * 60,
            'max_speed_m_s': max_speed_kn * {{ m_s_per_kn() }},
            'thin_s': thin_s::double
        } as cleaning,
        -- A day is cleaned with the hours around it, so that tracks run on across midnight and across files.
        ceil(2 * max_gap_min / 60)::int as context_h
    from {{ settings('ais') }}
    where variant in (select tracks_variant from {{ ref('stg_variants') }})
),

hours as (
    select
        cleanings.*,
        hours.*,
        unnest(list_distinct([
            (hours.hour - to_hours(cleanings.context_h))::date,
            hours.hour::date,
            (hours.hour + to_hours(cleanings.context_h))::date
        ])) as day
    from cleanings
    inner join {{ source('study', 'variant_files') }} as uses on cleanings.tracks_variant = uses.variant
    inner join {{ ref('int_ais__file_hours') }} as hours using (file_id)
),

days as (
    select
        tracks_variant,
        day,
        cleaning,
        list(distinct file_id order by file_id) as file_ids,
        list({'file_id': file_id, 'hour': hour}) as file_hours,
        sum(position_count)::bigint as row_count
    from hours
    group by tracks_variant, day, cleaning
    having bool_or(hour::date = day)
)

select
    md5_number_lower(concat_ws('|', day, cleaning, file_ids, area)) as batch_id,
    days.*
from days, {{ ref('stg_area') }} as area
