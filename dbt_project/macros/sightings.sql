{% macro shallow_square_deg() -%} 0.01::double {%- endmacro %}


{# The base case's days of ships that show a depth, with their draughts. A ship of no known size may be a dinghy. #}
{% macro witnesses() -%}
    (
        select
            tracks.batch_id as tracks_batch_id,
            tracks.day,
            tracks.mmsi,
            tracks.points,
            tracks.point_count,
            ships.draught_m as day_draught_m,
            [voyage for voyage in tracks.draughts if voyage.draught_m <= ships.length_m / 3] as voyages
        from {{ ref('int_ais__tracks') }} as tracks
        inner join {{ ref('int_ais__days') }} as days using (batch_id)
        inner join {{ ref('int_ais__ships') }} as ships
            on (days.tracks_variant, tracks.day, tracks.mmsi) = (ships.tracks_variant, ships.day, ships.mmsi)
        where
            days.tracks_variant = (select tracks_variant from {{ ref('stg_variants') }} where variant = 'base')
            and (ships.is_draught_reported or not ships.is_length_estimated)
    )
{%- endmacro %}


{% macro deepest_two() -%} max({'draught_m': draught_m, 'witness_no': witness_no}, 2) {%- endmacro %}
