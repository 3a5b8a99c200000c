{{ config(materialized='ephemeral') }}

with pairs as (
    select
        days.tracks_variant,
        tracks.day,
        tracks.mmsi,
        unnest(tracks.points[:-2]) as start,
        unnest(tracks.points[2:]) as finish
    from {{ ref('int_ais__tracks') }} as tracks
    inner join {{ ref('int_ais__days') }} as days using (batch_id)
)

select
    tracks_variant,
    day,
    mmsi,
    start.track_no,
    start.time_s,
    finish.time_s - start.time_s as duration_s,
    start.lon as from_lon,
    start.lat as from_lat,
    finish.lon as to_lon,
    finish.lat as to_lat
from pairs
where start.track_no = finish.track_no
