{% macro hours_per_year() -%} (365.25 * 24)::double {%- endmacro %}

{% macro metres_per_nm() -%} 1852::double {%- endmacro %}

{% macro m_s_per_kn() -%} ({{ metres_per_nm() }} / 3600) {%- endmacro %}

{% macro return_period(frequency) -%} (1 / nullif({{ frequency }}, 0)) {%- endmacro %}

{# SQL's % keeps the sign. #}
{% macro wrap_deg(angle) -%} ((({{ angle }}) % 360 + 360) % 360) {%- endmacro %}

{# From 0 to 180, for two bearings from 0 to 360. #}
{% macro angle_between(bearing, other_bearing) -%}
    (180 - abs(abs(({{ bearing }}) - ({{ other_bearing }})) - 180))
{%- endmacro %}

{% macro weighted_mean(value, weight) -%}
    (sum(({{ value }}) * {{ weight }}) / nullif(sum({{ weight }}) filter (where ({{ value }}) is not null), 0))
{%- endmacro %}

{# `area` is a row of stg_area. Without an area, everything is inside. #}
{% macro in_area(lon, lat, area) -%}
    (
        {{ area }}.west is null
        or (
            {{ lat }} between {{ area }}.south and {{ area }}.north
            and ({{ lon }} - {{ area }}.west + 720) % 360 <= {{ area }}.span_deg
        )
    )
{%- endmacro %}

{# Geometry is stored as WKB, which every DuckDB version reads. #}
{% macro point(lon, lat) -%} point_wkb(({{ lon }})::double, ({{ lat }})::double) {%- endmacro %}

{# Fishing and pleasure craft keep to no lanes. #}
{% macro is_merchant(ship_type) -%} ({{ ship_type }} not in ('fishing', 'pleasure')) {%- endmacro %}

{# The name under which traffic on no link stands in a column of links. #}
{% macro off_route() -%} 'off-route' {%- endmacro %}

{# The square of a cell. `box` is a row with the columns that cell_box gives. #}
{% macro cell_outline(box) -%}
    st_aswkb(format(
        'POLYGON(({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))',
        {{ box }}.lon - {{ box }}.width_deg / 2, {{ box }}.lat - {{ box }}.height_deg / 2,
        {{ box }}.lon + {{ box }}.width_deg / 2, {{ box }}.lat + {{ box }}.height_deg / 2
    )::geometry)
{%- endmacro %}

{# The width of a bar of a lateral histogram. #}
{% macro offset_bin_m() -%} 25::double {%- endmacro %}

{# The three columns that every risk mart has. `factor` calibrates the frequency, and is null where none does. #}
{% macro risk_columns(frequency, factor) -%}
    coalesce({{ frequency }}, 0) as frequency_per_year,
    {{ return_period(frequency) }} as return_period_years,
    coalesce({{ frequency }}, 0) * {{ factor }} as calibrated_per_year
{%- endmacro %}

{# Draughts are carried as their means in bands of 0.2 m, each of which holds two of the decimetres that AIS reports. #}
{% macro draught_band(draught) -%} ceil({{ draught }} * 5 - 0.01) {%- endmacro %}
