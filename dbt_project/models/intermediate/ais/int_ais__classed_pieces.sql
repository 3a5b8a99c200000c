{{ config(materialized='ephemeral') }}

-- A ship that swings at anchor is not under way, or its hours would start drifts twice.
with settled as (
    select
        days.links_variant,
        days.tracks_variant,
        days.day,
        pieces.* exclude (batch_id) replace (
            is_under_way and swings.mmsi is null as is_under_way,
            {% for column in ['leg_no', 'is_forward', 'along_m'] -%}
                if(swings.mmsi is null, {{ column }}, null) as {{ column }},
            {% endfor %}
        )
    from {{ ref('int_ais__pieces') }} as pieces
    inner join {{ ref('int_ais__assignment_days') }} as days using (batch_id)
    left join {{ ref('int_anchor__swings') }} as swings on {{ is_swing('pieces', 'days') }}
)

select
    pieces.* exclude (tracks_variant, leg_no, is_forward, reported_draught_m),
    legs.link_id,
    legs.leg,
    legs.link_length_m,
    case when pieces.is_forward then 'forward' when not pieces.is_forward then 'reverse' end as direction,
    ships.* exclude (tracks_variant, day, mmsi, draught_m, is_draught_reported),
    {{ voyage_draught_columns('pieces.reported_draught_m', 'ships') }},
    observed.per_year_factor
from settled as pieces
inner join {{ ref('int_ais__observed_days') }} as observed using (tracks_variant, day)
inner join {{ ref('int_ais__ships') }} as ships using (tracks_variant, day, mmsi)
left join {{ ref('int_traffic__original_legs') }} as legs using (links_variant, leg_no)
