{{ config(materialized='incremental_by_day', meta={'batches': 'int_survey__days'}) }}

with days as ({{ days_of_round(ref('int_survey__days')) }}),

observed as (
    select days.batch_id, mmsi, draughts, breaks_s, {{ points_outside('points', 'partial_outages') }} as points
    from {{ ref('int_ais__tracks') }} as tracks
    inner join days on tracks.batch_id = days.tracks_batch_id
    where {{ in_round('tracks.day') }} and {{ in_ship_part('tracks.mmsi') }}
),

ships as (
    select
        batch_id, list({'mmsi': mmsi, 'points': {{ parted_at('points', 'breaks_s') }}, 'draughts': draughts}) as ships
    from observed
    group by batch_id
),

results as materialized (
    select batch_id, zone_ids, find_zone_spells(ships, zones) as spells from ships inner join days using (batch_id)
)

select * exclude (zone_ids, zone_no), zone_ids[zone_no] as zone_id
from (select batch_id, zone_ids, unnest(spells, max_depth := 2) from results)

-- Without a row, a quiet day would be searched again in every run.
union all by name
select batch_id from days
