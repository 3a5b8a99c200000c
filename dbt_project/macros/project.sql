{# A study's own models go to the schema `own` whatever they ask for, so that none takes the place of a mart. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ 'own' if node.package_name == 'own' else custom_schema_name or target.schema }}
{%- endmacro %}


{# A section of the study file: a row per variant, and a column per key. #}
{% macro settings(section) -%}
    {{ source('study', 'settings_' ~ section) }}
{%- endmacro %}


{# One value of a seed of named constants. #}
{% macro constant(seed, name) -%}
    (select value from {{ ref(seed) }} where name = '{{ name }}')
{%- endmacro %}


{# A whole seed of named constants, as a map for a UDF. #}
{% macro constants(seed) -%}
    (select map(list(name order by name), list(value::double order by name)) from {{ ref(seed) }})
{%- endmacro %}


{# A query's rows as one value, for a table UDF. Sorted, so that the order of a file changes nothing. #}
{% macro rows_of(query) -%}
    (select list(one_row order by one_row) from ({{ query }}) as one_row)
{%- endmacro %}


{#
    Calls a table UDF once for each distinct `inputs` in `calls`, which has a row per `key`.
    Gives `result`, and in `<key>s` the list of those that share it.
#}
{% macro once_per_distinct(udf, calls, key='variant') -%}
    select {{ key }}s, {{ udf }}(inputs) as result
    from (select inputs, list({{ key }} order by {{ key }}) as {{ key }}s from {{ calls }} group by inputs)
{%- endmacro %}


{# One table of such a result, as rows for each key. #}
{% macro result_rows(results, name, key='variant') -%}
    (
        select unnest({{ key }}s) as {{ key }}, * exclude ({{ key }}s)
        from (select {{ key }}s, unnest(result.{{ name }}, max_depth := 2) from {{ results }})
    )
{%- endmacro %}
