{#
    The argument `model` of the trajectory UDFs: three sections of settings, each a struct, and whole seeds.
    Nothing is worked out here. udfs/trajectory/model.py does that, for `searoom drift` too.
#}
{% macro drift_model(trajectory, drift, metocean) -%}
    {
        'trajectory': {{ trajectory }},
        'drift': {{ drift }},
        'metocean': {{ metocean }},
        {% for seed in [
            'beaufort', 'size_classes', 'ship_types',
            'samson_constants', 'metocean_constants', 'hull_constants', 'trajectory_constants',
        ] %}
            '{{ seed }}': {{ rows_of('select * exclude (source) from ' ~ ref(seed)) }},
        {% endfor %}
    }
{%- endmacro %}


{# Whether a ship counts in P_activity. `options` is a row with the [trajectory] settings. #}
{% macro is_active(ship, options) -%}
    coalesce(
        list_contains({{ options }}.activity_ship_types, {{ ship }}.ship_type)
        and {{ ship }}.length_m > {{ options }}.activity_min_length_m,
        false
    )
{%- endmacro %}


{# An aggregate: these columns as a table for a UDF. Sorted, so that the order of a file changes nothing. #}
{% macro packed(columns) -%}
    list_sort(list(struct_pack({{ columns.split() | join(', ') }})))
{%- endmacro %}
