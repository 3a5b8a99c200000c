{# The scope and the subject of risk_summary under which an object counts. What is no object counts for the study. #}
{% macro subject_columns(wind_farm_id, object_id) -%}
    case
        when {{ wind_farm_id }} is not null then 'wind_farm'
        when {{ object_id }} is not null then 'other_objects'
        else 'study'
    end as scope,
    coalesce({{ wind_farm_id }}, if({{ object_id }} is null, 'Whole study', 'Objects in no farm')) as subject
{%- endmacro %}


{# Whether the row `part` counts in the row `total` of risk_summary. Both have variant, scope, subject and hazard. #}
{% macro counts_in(part, total) -%}
    (
        {{ part }}.variant = {{ total }}.variant
        and {{ total }}.hazard in ({{ part }}.hazard, 'all')
        and (
            {{ total }}.scope = 'study'
            or ({{ part }}.scope = {{ total }}.scope and {{ part }}.subject = {{ total }}.subject)
        )
    )
{%- endmacro %}


{# 1 + a, where a is the added mass over the displacement. `consequences` is a row of that section of settings. #}
{% macro mass_factor(is_sideways, consequences) -%}
    (1 + if({{ is_sideways }}, {{ consequences }}.added_mass_sideways, {{ consequences }}.added_mass_ahead))
{%- endmacro %}


{# `limits` is a row with acceptable_years and tolerable_years. #}
{% macro verdict(frequency, limits) -%}
    case
        when {{ frequency }} * {{ limits }}.acceptable_years <= 1 then 'acceptable'
        when {{ frequency }} * {{ limits }}.tolerable_years <= 1 then 'tolerable'
        when {{ frequency }} is not null then 'unacceptable'
    end
{%- endmacro %}


{# Sums of the same numbers in another order differ in their last digits, and that is no change. #}
{% macro change(value, base) -%}
    if(abs({{ value }} - {{ base }}) <= 1e-11 * {{ base }}, 0, {{ value }} - {{ base }})
{%- endmacro %}
