{# Lower-case words with a space on both sides of each, so that a phrase matches whole words only. #}
{% macro spaced_words(text) -%}
    (' ' || trim(regexp_replace(lower(strip_accents(coalesce({{ text }}, ''))), '[^\pL\pN]+', ' ', 'g')) || ' ')
{%- endmacro %}

{# Registers round positions to about a minute of arc. Our assumption, used only to warn. #}
{% macro same_place_m() -%} 2000 {%- endmacro %}
