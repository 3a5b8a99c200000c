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


{# A table that several trajectory UDFs take, packed from `relation` into the column `name` for each variant. #}
{% macro packed_input(name, relation) -%}
    {% set key, columns = {
        'farms': ('variant', 'wind_farm_id lon lat geometry'),
        'objects': ('variant', '
            object_id wind_farm_id lon lat diameter_m length_m width_m heading_deg clearance_m geometry
        '),
        'lines': ('variant', 'kind line_id depth_m stop_share geometry'),
        'places_at_sea': ('variant', 'kind lon lat'),
        'scenarios': ('weather_variant', '
            station_id scenario_id lon lat probability wind_speed_m_s wind_from_deg hs_m tm02_s wave_from_deg
            sector_width_deg
        '),
        'cycles': ('weather_variant', 'station_id start_no step lon lat is_tidal u_east_m_s v_north_m_s'),
    }[name] %}
    select {{ key }}, {{ packed(columns) }} as {{ name }} from {{ relation }} group by {{ key }}
{%- endmacro %}
