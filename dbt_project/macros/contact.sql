{# A relation's rows for each value of `key` (one column or several), as the sorted list `packed` for a UDF. #}
{% macro rows_by(key, relation) -%}
    (
        select {{ key }}, list(one_row order by one_row) as packed
        from (select {{ key }}, struct_pack(*columns(* exclude ({{ key }}))) as one_row from {{ relation }})
        group by {{ key }}
    )
{%- endmacro %}


{# Each variant's section of settings as the record `packed`. It lacks the variant's name, so that calls are shared. #}
{% macro settings_by_variant(section) -%}
    (select variant, struct_pack(*columns(* exclude (variant))) as packed from {{ settings(section) }})
{%- endmacro %}
