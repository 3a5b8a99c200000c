{# The arguments that the drift and the ram model share, for the variant of the row `variants`. #}

{% macro contact_targets() -%}
    {% set targets %}
        select
            target_no, obstacle_no, lon, lat, diameter_m, length_m, width_m, heading_deg, clearance_m, depth_m,
            keeps_clear, is_from_grid, geometry
        from {{ ref('int_contact__targets') }} as targets
        where targets.variant = variants.variant
    {% endset %}
    {{ rows_of(targets) }}
{%- endmacro %}


{# Streams with their weights, each times the study's factor for the hazard. `join` brings what the weights need. #}
{% macro contact_streams(object_hazard, object_weight, shoal_hazard, shoal_weight, join, extension='0') -%}
    {% set streams %}
        select
            class_no, link_no, size_class, is_off_route, is_forward, from_lon, from_lat, to_lon, to_lat, course_deg,
            turn_share, is_uniform, offset_mean_m, offset_sd_m, streams.speed_kn, length_m, beam_m, draught_m,
            air_draught_m, wind_area_m2, displacement_t,
            {{ extension }} as extension_m,
            ({{ object_weight }}) * coalesce(on_objects.factor, 1) as object_weight,
            ({{ shoal_weight }}) * coalesce(on_shoals.factor, 1) as shoal_weight
        from {{ ref('int_contact__streams') }} as streams
        {{ join }}
        left join (select * from {{ ref('int_traffic__causation_factors') }} where hazard = '{{ object_hazard }}')
            as on_objects using (variant, link_id, ship_type)
        left join (select * from {{ ref('int_traffic__causation_factors') }} where hazard = '{{ shoal_hazard }}')
            as on_shoals using (variant, link_id, ship_type)
        where streams.variant = variants.variant
    {% endset %}
    {{ rows_of(streams) }}
{%- endmacro %}


{# A variant's section of settings as one value, without the variant's name. #}
{% macro settings_of(section) -%}
    (
        select stated
        from (select * exclude (variant) from {{ settings(section) }} as section where section.variant = variants.variant) as stated
    )
{%- endmacro %}


{#
    One table of both models' results, summed by target and `keys`, with each row's hazard and target.
    Frequencies are still to be multiplied by overall_factor.
#}
{% macro contact_rows(name, keys, sums=[]) -%}
    (
        select
            rows.* exclude (is_drift, target_no),
            case
                when targets.shoal_id is null then if(rows.is_drift, 'drift', 'ram')
                else if(rows.is_drift, 'drift_grounding', 'powered_grounding')
            end as hazard,
            targets.object_id,
            targets.shoal_id,
            targets.wind_farm_id,
            factors.factor as overall_factor
        from (
            {% for model in [ref('int_contact__drift')] + ([] if name == 'by_wind' else [ref('int_contact__ram')]) %}
                select unnest(variants) as variant, {{ loop.first }} as is_drift, sums.* exclude (call)
                from (
                    -- By numbers and before the variants share it, since there may be millions of rows.
                    select
                        call,
                        target_no,
                        {% for key in keys %} {{ key }}, {% endfor %}
                        {% for column in ['frequency_per_year'] + sums %} sum({{ column }}) as {{ column }}, {% endfor %}
                        {% if name != 'by_wind' %}
                            {{ weighted_mean('kinetic_energy_mj', 'frequency_per_year') }} as kinetic_energy_mj
                        {% endif %}
                    from (select rowid as call, unnest(result.{{ name }}, max_depth := 2) from {{ model }})
                    group by all
                ) as sums
                inner join (select rowid as call, variants from {{ model }}) using (call)
                {{ 'union all' if not loop.last }}
            {% endfor %}
        ) as rows
        inner join (select distinct variant, target_no, object_id, shoal_id, wind_farm_id from {{ ref('int_contact__targets') }})
            as targets using (variant, target_no)
        inner join (select distinct variant, overall_factor as factor from {{ ref('int_traffic__factors') }})
            as factors using (variant)
    )
{%- endmacro %}
