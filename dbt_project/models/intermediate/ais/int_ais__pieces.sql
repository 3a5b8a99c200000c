{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__assignment_days'}) }}

with days as ({{ days_of_round(ref('int_ais__assignment_days')) }}),

observed as (
    select
        days.batch_id,
        days.breaks_s,
        days.legs,
        days.rules,
        tracks.mmsi,
        tracks.draughts,
        {{ points_outside('tracks.points', 'days.partial_outages') }} as points
    from {{ ref('int_ais__tracks') }} as tracks
    inner join days on tracks.batch_id = days.tracks_batch_id
    where {{ in_round('tracks.day') }} and {{ in_ship_part('tracks.mmsi') }}
)

select
    batch_id,
    mmsi,
    unnest(cut_tracks({{ parted_at('points', 'breaks_s') }}, draughts, legs, rules, area), recursive := true)
from observed
cross join {{ ref('stg_area') }} as area
where len(points) > 1
