{# A ship's points, with a new track after each of these times. A track's own number stays below 2^20. #}
{% macro parted_at(points, times_s) -%}
    if({{ times_s }} is null, {{ points }}, [
        struct_update(
            point, track_no := (point.track_no + (len([1 for at_s in {{ times_s }} if at_s < point.time_s]) << 20))::int
        )
        for point in {{ points }}
    ])
{%- endmacro %}


{# A ship's points, without the segments whose middles lie in any of these spans of time. To go by the points' own
   times would lose a segment for each span, and none of its time. The ends stand in for their missing neighbours,
   since list_zip leaves stray fields in a null struct. #}
{% macro points_outside(points, spans) -%}
    if({{ spans }} is null, {{ points }}, [
        trio[2] for trio in list_zip(
            {{ points }}[:1] || {{ points }}[:-2], {{ points }}, {{ points }}[2:] || {{ points }}[-1:]
        )
        if {% for side in (1, 3) -%}
        (trio[{{ side }}].track_no = trio[2].track_no and trio[{{ side }}].time_s != trio[2].time_s
            and not list_bool_or([
                (trio[{{ side }}].time_s + trio[2].time_s) / 2 between span.from_s and span.to_s
                for span in {{ spans }}
            ])){{ ' or ' if loop.first }}
        {%- endfor %}
    ])
{%- endmacro %}


{# The pieces under way of some rows of int_ais__settled_days, by their batch_id. A ship that swings is not. #}
{% macro pieces_under_way(days) -%}
    (
        select days.batch_id, pieces.* exclude (batch_id)
        from {{ ref('int_ais__pieces') }} as pieces
        inner join {{ days }} as days on pieces.batch_id = days.pieces_batch_id
        anti join {{ ref('int_anchor__swings') }} as swings on {{ is_swing('pieces', 'days') }}
        where pieces.is_under_way and {{ in_ship_part('pieces.mmsi') }}
    )
{%- endmacro %}


{% macro is_swing(pieces, days) -%}
    {% for column in ['start_s', 'sailed_m', 'mmsi', 'batch_id'] -%}
        {{ pieces }}.{{ column }} = swings.{{ column }} and
    {% endfor %}
    {{- days }}.tracks_variant = swings.tracks_variant
{%- endmacro %}


{# How many steps of about a kilometre a leg has, from which its sections are found. #}
{% macro step_count(length_m) -%} least(ceil({{ length_m }} / 1000), 500)::int {%- endmacro %}


{# The navigational statuses that udfs/traffic/spells.py numbers from 1. #}
{% macro statuses() %} {{ return(['at_anchor', 'moored', 'aground', 'fishing']) }} {% endmacro %}


{# The `stops`, `stays` or `glimpses` of int_ais__tracks, as rows. #}
{% macro still_spells(name) -%}
    select * exclude (status_no), list_extract({{ statuses()[:3] }}, status_no) as status
    from (
        select days.tracks_variant, days.day, tracks.mmsi, unnest(tracks.{{ name }}, recursive := true)
        from {{ ref('int_ais__tracks') }} as tracks
        inner join {{ ref('int_ais__days') }} as days using (batch_id)
    )
{%- endmacro %}


{# The draught that a voyage reports, unless no ship of that length could have it. `ship` is a row of int_ais__ships. #}
{% macro voyage_draught_columns(reported_m, ship) -%}
    if({{ reported_m }} <= {{ ship }}.length_m / 3, {{ reported_m }}, {{ ship }}.draught_m) as draught_m,
    coalesce({{ reported_m }} <= {{ ship }}.length_m / 3, false) or {{ ship }}.is_draught_reported
        as is_draught_reported
{%- endmacro %}


{# The rows of `spells`, with `spell_no`. Rows of one `key` share it until `to_s` and `from_s` lie `lapse_s` apart. #}
{% macro numbered_spells(spells, key, lapse_s) -%}
    (
        select
            * exclude (is_new),
            sum(is_new::int) over (partition by {{ key }} order by from_s, to_s) as spell_no
        from (
            select
                *,
                coalesce(from_s - max(to_s) over (
                    partition by {{ key }} order by from_s, to_s rows between unbounded preceding and 1 preceding
                ) >= {{ lapse_s }}, true) as is_new
            from {{ spells }}
        )
    )
{%- endmacro %}


{# Seconds since 1970 as a time, to the second. #}
{% macro time_of(seconds) -%} make_timestamp(floor({{ seconds }} + 1e-3)::bigint * 1000000) {%- endmacro %}
