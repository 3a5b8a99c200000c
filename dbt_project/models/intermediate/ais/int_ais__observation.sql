with hours as (
    select uses.variant as tracks_variant, min(hours.first_time) as first_time, max(hours.last_time) as last_time
    from {{ ref('int_ais__file_hours') }} as hours
    inner join {{ source('study', 'variant_files') }} as uses using (file_id)
    where hours.position_count > 0 and uses.variant in (select tracks_variant from {{ ref('stg_variants') }})
    group by uses.variant, hours.hour
),

silences as (
    select
        *,
        epoch(first_time - lag(last_time) over (partition by tracks_variant order by first_time)) / 3600 as silence_h
    from hours
),

observed as (
    select
        tracks_variant,
        sample_share,
        min(first_time) as first_time,
        max(last_time) as last_time,
        epoch(max(last_time) - min(first_time)) / 3600
        - coalesce(sum(silence_h) filter (where silence_h > max_silence_h), 0) as observed_h
    from silences
    inner join {{ settings('ais') }} as settings on silences.tracks_variant = settings.variant
    group by tracks_variant, sample_share
)

select
    *,
    if(
        observed_h > 0,
        {{ hours_per_year() }} / observed_h / sample_share,
        error('Input fault: the AIS spans no time, so it has no tracks. Give positions at several times.')
    ) as per_year_factor
from observed
