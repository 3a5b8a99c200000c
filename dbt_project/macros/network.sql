{# How far a change of course is a turn: 1 from the least turn, and 0 up to four fifths of it. #}
{% macro turning(angle, min_turn) -%}
    least(greatest(5 * ({{ angle }}) / greatest({{ min_turn }}, 0.01) - 4, 0), 1)
{%- endmacro %}


{# How far two courses are apart, and not in line: 0 up to a tenth of the least angle, and 1 from a fifth of it. #}
{% macro apart(angle, min_angle) -%}
    least(greatest(10 * ({{ angle }}) / {{ min_angle }} - 1, 0), 1)
{%- endmacro %}


{# A query: each link's profile, cut at the ends of its legs as they were given or found. Shares are of the leg. #}
{% macro flows_on_original_legs() -%}
    with spans as (
        select
            variant, link_id, leg, link_length_m, length_m as leg_length_m,
            sum(length_m) over (partition by variant, link_id order by leg) - length_m as before_m
        from {{ ref('int_traffic__original_legs') }}
        inner join {{ ref('stg_variants') }} using (links_variant)
    ),

    measured as (
        select
            flows.*,
            leg,
            leg_length_m,
            from_share * link_length_m - before_m as from_m,
            to_share * link_length_m - before_m as to_m,
            -- Shares that were rounded in a file leave no sliver on the next leg.
            least(1, leg_length_m / 4) as slack_m
        from {{ ref('int_traffic__completed_flows') }} as flows
        inner join spans using (variant, link_id)
        where is_profile
    )

    select * exclude (is_profile, leg_length_m, from_m, to_m, slack_m) replace (
        if(from_m < slack_m, 0, round(from_m / leg_length_m, 9)) as from_share,
        if(to_m > leg_length_m - slack_m, 1, round(to_m / leg_length_m, 9)) as to_share
    )
    from measured
    where to_m >= slack_m and from_m <= leg_length_m - slack_m and to_m - from_m > 1e-3
{%- endmacro %}


{#
    The speeds of a row of int_traffic__leg_flows, as the collision formulas take them: lognormal, with the flow's own
    pace and relative spread. They are less than those over the ground where ships wander or slow down on the way.
#}
{% macro speeds_made_good(flows) -%}
    {%- set spread = 'coalesce(' ~ flows ~ '.speed_sd_kn / ' ~ flows ~ '.speed_kn, 0)' -%}
    struct_pack(
        speed_kn := (1 + {{ spread }} ^ 2) / {{ flows }}.pace_h_per_nm,
        speed_sd_kn := {{ spread }} * (1 + {{ spread }} ^ 2) / {{ flows }}.pace_h_per_nm
    )
{%- endmacro %}


{# Such a row's ships, as the crossing formula takes them. #}
{% macro crossing_ship(flows) -%}
    struct_insert({{ speeds_made_good(flows) }}, length_m := {{ flows }}.length_m, beam_m := {{ flows }}.beam_m)
{%- endmacro %}


{# A number for the ships of one type that sail one way on a link. A null stands for all links, or all types. #}
{% macro stream_key(variant, link_id, direction, ship_type) -%}
    md5_number_lower(concat_ws('|', {{ variant }}, {{ link_id }}, {{ direction }}, {{ ship_type }}))
{%- endmacro %}


{# Columns: the keys in int_collision__shared_hours of a flow's stream, of its type, and of all ships on its side. #}
{% macro hours_keys(flows) -%}
    {%- set variant, link_id, direction = flows ~ '.variant', flows ~ '.home_link_id', flows ~ '.home_direction' -%}
    {%- set side = "if(" ~ direction ~ " = 'any', concat_ws('|', " ~ link_id ~ ", 'any'), null)" -%}
    {{ stream_key(variant, link_id, direction, flows ~ '.ship_type') }} as stream_key,
    {{ stream_key(variant, side, 'null', flows ~ '.ship_type') }} as type_key,
    {{ stream_key(variant, side, 'null', 'null') }} as route_key
{%- endmacro %}


{# Joins for the rows `one` and `other`, which have those keys. #}
{% macro hours_joins() -%}
    {% for level in ['stream', 'type', 'route'] %}
        left join (
            select stream_key as key, other_stream_key as other_key, hours_factor as {{ level }}_factor
            from {{ ref('int_collision__shared_hours') }}
            where basis = '{{ level }}s'
        ) as by_{{ level }}
            on one.{{ level }}_key = by_{{ level }}.key and other.{{ level }}_key = by_{{ level }}.other_key
    {% endfor %}
{%- endmacro %}


{# After them: the factor of the finest pool that has one, so that two streams that AIS never saw together have one. #}
{% macro hours_factor() -%} coalesce(stream_factor, type_factor, route_factor, 1) {%- endmacro %}


{# All collisions, by hazard and pair of parties: along the links, at the nodes and off the routes. #}
{% macro collisions_by_parties() -%}
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__link_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__node_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__cell_sums') }}
    where cell_id is null
{%- endmacro %}


{# A query of flows on parts of these legs, with each part's number, length and ends. #}
{% macro placed_on_legs(flows, legs) -%}
    with on_legs as ({{ flows }}),

    parts as materialized (
        select
            row_number() over (partition by variant order by link_id, leg, from_share, to_share)::int as part_no,
            variant,
            link_id,
            leg,
            from_share,
            to_share,
            legs.length_m * (to_share - from_share) as part_length_m,
            -- A leg's own ends stay exactly as they are.
            {% for end, share in [('from', 0), ('to', 1)] %}
                if(
                    {{ end }}_share = {{ share }},
                    struct_pack(lon := {{ end }}_lon, lat := {{ end }}_lat, course_deg := bearing_deg),
                    sail(from_lon, from_lat, bearing_deg, {{ end }}_share * legs.length_m)
                ) as {{ end }}_place,
            {% endfor %}
        from (select distinct variant, link_id, leg, from_share, to_share from on_legs)
        inner join {{ legs }} as legs using (variant, link_id, leg)
    )

    select
        on_legs.*,
        part_no,
        part_length_m,
        from_place.lon as from_lon,
        from_place.lat as from_lat,
        to_place.lon as to_lon,
        to_place.lat as to_lat
    from on_legs
    inner join parts using (variant, link_id, leg, from_share, to_share)
{%- endmacro %}


{# The turns that a study gives, as assign_movements takes them. #}
{% macro given_turns() -%}
    select variant, from_link_id, to_link_id, sum(share) as share
    from {{ ref('stg_turns') }}
    group by all
{%- endmacro %}


{# Those that AIS shows, on the legs as they were drawn or found. #}
{% macro seen_turns() -%}
    select
        variant,
        from_link_id,
        from_leg,
        from_direction = 'forward' as from_is_forward,
        to_link_id,
        to_leg,
        to_direction = 'forward' as to_is_forward,
        ships_per_year
    from {{ ref('int_ais__turns') }}
    inner join {{ ref('stg_variants') }} using (links_variant)
{%- endmacro %}


{# The name of a node. #}
{% macro node_id(lon, lat) -%}
    format(
        '{:.5f}{} {:.5f}{}', abs({{ lat }}), if({{ lat }} < 0, 'S', 'N'), abs({{ lon }}), if({{ lon }} < 0, 'W', 'E')
    )
{%- endmacro %}
