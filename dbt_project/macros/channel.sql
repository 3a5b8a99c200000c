{# One of the tables that assess_transits returns, for the base case. #}
{% macro passage_rows(name) -%}
    (
        select variant, channel_id, ship_id, unnest(result.{{ name }}, max_depth := 2)
        from {{ ref('int_channel__passages') }}
        where variant = 'base'
    ) as {{ name }}
{%- endmacro %}
