{# Whether a variant keeps a farm. `choices` is its row of farm_choices. What belongs to no farm is always kept. #}
{% macro farm_exists(wind_farm_id, choices) -%}
    (
        {{ wind_farm_id }} is null
        or (
            coalesce(list_contains({{ choices }}.farms, {{ wind_farm_id }}), true)
            and not list_contains({{ choices }}.without_farms, {{ wind_farm_id }})
        )
    )
{%- endmacro %}
