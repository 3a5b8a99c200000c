{{ config(materialized='ephemeral') }}

select
    days.survey,
    days.day,
    pieces.* exclude (batch_id, leg_no, is_forward),
    legs.link_id,
    legs.leg,
    legs.link_length_m,
    case when pieces.is_forward then 'forward' when not pieces.is_forward then 'reverse' end as direction,
    ships.* exclude (feed, day, mmsi),
    observation.per_year_factor
from {{ ref('int_ais__pieces') }} as pieces
inner join {{ ref('int_ais__survey_days') }} as days using (batch_id)
inner join {{ ref('int_ais__observation') }} as observation using (feed)
inner join {{ ref('int_ais__ships') }} as ships using (feed, day, mmsi)
left join {{ ref('int_traffic__surveyed_legs') }} as legs using (survey, leg_no)
