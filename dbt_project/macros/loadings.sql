{# A call of complete_hull on the columns of that name. `types` is a row of the seed ship_types. #}
{% macro completed_hull(ships, types) -%}
    complete_hull(
        struct_pack(
            {{ ships }}.length_m, {{ ships }}.beam_m, {{ ships }}.draught_m,
            {{ ships }}.wind_area_m2, {{ ships }}.air_draught_m, {{ ships }}.ballast_share
        ),
        {{ types }},
        {{ constants('hull_constants') }},
        {{ constant('samson_constants', 'water_density_kg_m3') }}
    )
{%- endmacro %}


{# The share of their time in ballast, for ships from AIS. `guessed` is their row of int_ais__guessed_classes. #}
{% macro ballast_share(is_draught_reported, guessed, types) -%}
    if({{ is_draught_reported }}, 0, coalesce({{ guessed }}.ballast_share, {{ types }}.ballast_share))
{%- endmacro %}


{# An aggregate: the loadings of several hulls as one list, deepest first. `share` is each hull's, and sums to 1. #}
{% macro pooled_loadings(hull, share) -%}
    list_transform(
        list_reverse_sort(flatten(list(list_transform(
            {{ hull }}.loadings, lambda one: (one.draught_m, struct_update(one, share := one.share * {{ share }}))
        )))),
        lambda ranked: ranked[2]
    )
{%- endmacro %}


{# By ship type and size class, the length of a ship of the class's typical tonnage. #}
{% macro class_lengths() -%}
    select classes.size_class, curves.ship_type, max(curves.length_m) as length_m
    from {{ ref('size_classes') }} as classes
    inner join {{ ref('int_traffic__tonnage_curves') }} as curves on curves.gross_tonnage <= classes.typical_gt
    group by all
{%- endmacro %}
