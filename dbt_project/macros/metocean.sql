{# An input's rows, once for each weather_variant that uses them. #}
{% macro weather_rows(input) -%}
    (
        select variant as weather_variant, * exclude (variant)
        from {{ ref('stg_' ~ input) }}
        where variant in (select weather_variant from {{ ref('stg_variants') }})
    )
{%- endmacro %}


{# Where the rows of a record overlap, the lowest counts: the first listed. #}
{% macro precedence() -%} ((file_position::bigint << 40) + line) {%- endmacro %}


{# A record's rows with their `station_no`. Millions of rows group far quicker on a number than on text. #}
{% macro station_rows(input) -%}
    (
        select given.*, places.station_no, {{ precedence() }} as precedence
        from {{ weather_rows(input) }} as given
        inner join {{ ref('int_metocean__positions') }} as places
            on given.weather_variant = places.weather_variant and given.lon = places.lon and given.lat = places.lat
        where places.input = '{{ input }}'
    )
{%- endmacro %}


{% macro station_names() -%}
    (
        select distinct station_no, weather_variant, station_id, station_lon as lon, station_lat as lat
        from {{ ref('int_metocean__positions') }}
    )
{%- endmacro %}


{# On a sphere, which is near enough to choose a station by, and much quicker than a geodesic. #}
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
    (round(degrees(atan2(sum(sin(radians({{ angle }})) * {{ weight }}), sum(cos(radians({{ angle }})) * {{ weight }}))) + 360, 9) % 360)
{%- endmacro %}


{# Which of `count` even bins between the lowest and the highest value, from 0. The highest is in the last. #}
{% macro even_bin(value, lowest, highest, count) -%}
    least({{ count }} - 1, floor(coalesce(
        ({{ value }} - {{ lowest }}) * {{ count }} / nullif({{ highest }} - {{ lowest }}, 0) + 1e-9, 0
    )))
{%- endmacro %}
