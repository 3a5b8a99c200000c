{# The estimates from a ship's type and length. `type` is a row of the seed ship_types. #}

{% macro design_draught_m(type, length_m) -%}
    ({{ type }}.draught_per_length * {{ length_m }} + {{ type }}.draught_base_m)
{%- endmacro %}

{# From the keel to the mean top of superstructure and deck cargo. #}
{% macro side_height_m(type, length_m, draught_m) -%}
    (
        greatest(
            {{ type }}.depth_per_length * {{ length_m }} + {{ type }}.depth_base_m,
            {{ draught_m }} + {{ constant('hull_constants', 'min_freeboard_per_length') }} * {{ length_m }}
        )
        + {{ type }}.topside_per_length * {{ length_m }}
    )
{%- endmacro %}

{% macro gross_tonnage(type, length_m, beam_m) -%}
    (
        {{ constant('hull_constants', 'gt_per_m3') }} * {{ type }}.block_coefficient * {{ length_m }} * {{ beam_m }}
        * {{ side_height_m(type, length_m, design_draught_m(type, length_m)) }}
    )
{%- endmacro %}


{#
    `ships` with its `loadings`: laden and, for types that sail so, in ballast. A ship that gives its own
    draught and wind area has just that one. It needs ship_type, length_m, beam_m, draught_m, wind_area_m2 and
    air_draught_m, of which all but the first two may be null, and gets them filled in.
#}
{% macro with_loadings(ships) -%}
    with laden as (
        select
            given.* replace (
                coalesce(given.beam_m, given.length_m / types.length_per_beam) as beam_m,
                coalesce(given.draught_m, {{ design_draught_m('types', 'given.length_m') }}) as draught_m
            ),
            types as hull,
            if(given.draught_m + given.wind_area_m2 is null, types.ballast_share::double, 0) as ballast_share
        from {{ ships }} as given
        inner join {{ ref('ship_types') }} as types on given.ship_type = types.ship_type
    ),

    with_side as (
        select * replace (
            coalesce(wind_area_m2, length_m * ({{ side_height_m('hull', 'length_m', 'draught_m') }} - draught_m))
                as wind_area_m2
        )
        from laden
    ),

    with_mast as (
        select
            * replace (
                coalesce(
                    air_draught_m,
                    wind_area_m2 / length_m + length_m * {{ constant('hull_constants', 'mast_height_per_length') }}
                ) as air_draught_m
            ),
            draught_m * (1 - {{ constant('hull_constants', 'ballast_draught_share') }}) as ballast_rise_m,
            {{ constant('samson_constants', 'water_density_kg_m3') }} / 1000 as water_t_m3
        from with_side
    )

    select
        * exclude (hull, ballast_share, ballast_rise_m, water_t_m3),
        [
            {
                'share': loading.share,
                'draught_m': draught_m - loading.rise_m,
                'wind_area_m2': wind_area_m2 + length_m * loading.rise_m,
                'air_draught_m': air_draught_m + loading.rise_m,
                'displacement_t': water_t_m3 * hull.block_coefficient * length_m * beam_m * (draught_m - loading.rise_m)
            }
            for loading in [{'share': 1 - ballast_share, 'rise_m': 0}, {'share': ballast_share, 'rise_m': ballast_rise_m}]
            if loading.share > 0
        ] as loadings
    from with_mast
{%- endmacro %}
