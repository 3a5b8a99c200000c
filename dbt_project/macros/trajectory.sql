{# A column of a seed as a list, in the order of its key. #}
{% macro seed_list(seed, column, key) -%}
    (select list({{ column }}::double order by {{ key }}) from {{ ref(seed) }})
{%- endmacro %}


{# Whether a ship counts in P_activity. `options` is a row of the [trajectory] settings. #}
{% macro is_active(ship, options) -%}
    coalesce(
        list_contains({{ options }}.activity_ship_types, {{ ship }}.ship_type)
        and {{ ship }}.length_m > {{ options }}.activity_min_length_m,
        false
    )
{%- endmacro %}


{# A table of the layout or of the simulation, by variant. #}
{% macro map_layout(name) -%} {{ result_rows(ref('int_trajectory__layouts'), name) }} {%- endmacro %}

{% macro map_result(name) -%} {{ result_rows(ref('int_trajectory__simulations'), name) }} {%- endmacro %}


{# A row for each hour of a variant's drifts. #}
{% macro drift_hours() -%}
    (select variant, unnest(generate_series(1, hours))::int as hour from {{ settings('trajectory') }})
{%- endmacro %}


{#
    The weights of the starts and ships in sums over the cells in range of each farm, by `keys` of those cells.
    `mean_weight` gives the cells' plain mean of P_drift, and `activity_weight` gives P_allision.
#}
{% macro farm_weights(keys) -%}
    select
        *,
        weight / sum(weight) over (partition by variant, {{ keys }}) as mean_weight
    from (
        select variant, {{ keys }}, start_id, ship_id, sum(weight) as weight, sum(weight * p_activity) as activity_weight
        from {{ ref('int_trajectory__weights') }}
        inner join {{ map_layout('cell_farms') }} using (variant, cell_id)
        group by all
    )
{%- endmacro %}


{# `rows` with the centre and the square of each one's cell. #}
{% macro with_cell_shapes(rows) -%}
    with boxes as materialized (
        select cell_id, cell_box(cell_id) as box from (select distinct cell_id from {{ rows }})
    )

    select {{ rows }}.*, shapes.* exclude (cell_id)
    from {{ rows }}
    inner join (
        select cell_id, lon, lat, {{ cell_outline() }} as geometry from (select cell_id, unnest(box) from boxes)
    ) as shapes using (cell_id)
{%- endmacro %}


{# A rose alone knows no waves of its own, so it starts no simulation unless the study asks for one. #}
{% macro simulated_variants() -%}
    (
        select variant
        from {{ settings('trajectory') }}
        where coalesce(
            enabled,
            variant in (select variant from {{ source('study', 'variant_files') }} where input in ('hindcast', 'start_points'))
        )
    )
{%- endmacro %}
