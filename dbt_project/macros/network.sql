{# How far a change of course is a turn: 1 from the least turn, and 0 up to four fifths of it. #}
{% macro turning(angle, min_turn) -%}
    least(greatest(5 * ({{ angle }}) / greatest({{ min_turn }}, 0.01) - 4, 0), 1)
{%- endmacro %}


{# How far two courses are apart, and not in line: 0 up to a tenth of the least angle, and 1 from a fifth of it. #}
{% macro apart(angle, min_angle) -%}
    least(greatest(10 * ({{ angle }}) / {{ min_angle }} - 1, 0), 1)
{%- endmacro %}
