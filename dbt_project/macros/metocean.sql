{# Orders the rows of a record, so that where files overlap the one listed first counts. #}
{% macro precedence(row) -%} (({{ row }}.file_position::bigint << 40) + {{ row }}.line) {%- endmacro %}


{# Between two rows with lon and lat. On a sphere, so within 0.5 %: quick, for thresholds and for messages. #}
{% macro km_between(here, there) -%}
    (
        2 * 6371 * asin(least(1, sqrt(
            sin(radians({{ here }}.lat - {{ there }}.lat) / 2) ** 2
            + cos(radians({{ here }}.lat)) * cos(radians({{ there }}.lat))
            * sin(radians({{ here }}.lon - {{ there }}.lon) / 2) ** 2
        )))
    )
{%- endmacro %}


{% macro mean_direction(angle, weight) -%}
    (round(degrees(atan2(
        sum(sin(radians({{ angle }})) * {{ weight }}), sum(cos(radians({{ angle }})) * {{ weight }})
    )) + 360, 9) % 360)
{%- endmacro %}


{# Which of `count` even bins between the lowest and the highest value, from 0. The highest is in the last. #}
{% macro even_bin(value, lowest, highest, count) -%}
    least({{ count }} - 1, floor(coalesce(
        ({{ value }} - {{ lowest }}) * {{ count }} / nullif({{ highest }} - {{ lowest }}, 0) + 1e-9, 0
    )))
{%- endmacro %}
