{# The scope and subject of risk_summary that a row with object_id and wind_farm_id counts under. #}
{% macro subject_columns() -%}
    case when wind_farm_id is not null then 'wind_farm' when object_id is not null then 'other_objects' else 'study' end
        as scope,
    coalesce(wind_farm_id, if(object_id is null, 'Whole study', 'Objects in no farm')) as subject
{%- endmacro %}


{# Whether the row `part` counts in the row `total` of risk_summary. Both have variant, scope, subject and hazard. #}
{% macro counts_in(part, total) -%}
    (
        {{ part }}.variant = {{ total }}.variant
        and {{ total }}.hazard in ({{ part }}.hazard, 'all')
        and ({{ total }}.scope = 'study' or ({{ part }}.scope = {{ total }}.scope and {{ part }}.subject = {{ total }}.subject))
    )
{%- endmacro %}


{# 1 + a, for each variant and hazard of one ship. #}
{% macro mass_factors() -%}
    (
        select variant, hazard, 1 + if(sideways_ships > 0, added_mass_sideways, added_mass_ahead) as mass_factor
        from {{ settings('consequences') }}
        cross join {{ ref('hazard_outcomes') }}
    )
{%- endmacro %}


{# Each object's contacts in narrow bins of impact energy. #}
{% macro object_impacts() -%}
    (
        select variant, hazard, object_id, wind_farm_id, frequency_per_year, kinetic_energy_mj * mass_factor as energy_mj
        from {{ ref('int_contact__by_energy') }}
        inner join {{ mass_factors() }} using (variant, hazard)
        where object_id is not null
    )
{%- endmacro %}


{# Every ship under way, by link and class, with the miles that it sails. #}
{% macro sailing_ships() -%}
    (
        select
            variant, link_id, ship_type, size_class, speed_kn, coalesce(speed_sd_kn, 0) as speed_sd_kn, loadings,
            flows.ships_per_year * links.length_m / {{ metres_per_nm() }} as miles
        from {{ ref('int_traffic__flows') }} as flows
        inner join {{ ref('links') }} as links using (variant, link_id)
        union all
        select variant, {{ off_route() }}, ship_type, size_class, speed_kn, 0, loadings, ship_hours_per_year * speed_kn
        from {{ ref('int_traffic__off_route') }}
    )
{%- endmacro %}


{% macro verdict(frequency) -%}
    case
        when {{ frequency }} * acceptable_years <= 1 then 'acceptable'
        when {{ frequency }} * tolerable_years <= 1 then 'tolerable'
        when {{ frequency }} is not null then 'unacceptable'
    end
{%- endmacro %}


{# Sums of the same numbers in another order differ in their last digits, and that is no change. #}
{% macro change(value, base) -%}
    if(abs({{ value }} - {{ base }}) <= 1e-11 * {{ base }}, 0, {{ value }} - {{ base }})
{%- endmacro %}
