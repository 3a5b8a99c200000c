{{ config(materialized='ephemeral') }}

with legs as (
    select batch_id, links_variant, tracks_variant, day, link_id, leg, section_no, section_length_m, per_year_factor
    from {{ ref('int_ais__section_days') }}
    inner join {{ ref('int_traffic__original_legs') }} using (links_variant, leg_no)
    inner join {{ ref('int_ais__sections') }} using (links_variant, link_id, leg)
    inner join {{ ref('int_ais__observed_days') }} using (tracks_variant, day)
)

select
    legs.* exclude (batch_id, tracks_variant),
    parts.* exclude (batch_id, section_no, is_forward, reported_draught_m),
    if(parts.is_forward, 'forward', 'reverse') as direction,
    ships.ship_type,
    ships.size_class,
    ships.length_m,
    ships.beam_m,
    {{ voyage_draught_columns('parts.reported_draught_m', 'ships') }}
from {{ ref('int_ais__passage_parts') }} as parts
inner join legs using (batch_id, section_no)
inner join {{ ref('int_ais__ships') }} as ships using (tracks_variant, day, mmsi)
