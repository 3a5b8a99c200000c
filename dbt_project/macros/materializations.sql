{#
    A table in one round trip. dbt's own `table` builds beside the old one and swaps the two, and plans the query
    once more for its contract, which triples the time of a small model. A run needs no such care, as it builds in
    a copy of the warehouse. A mart holds only the study's own variants.
#}
{% materialization lean_table, adapter='duckdb' %}
    {%- set relation = this.incorporate(type='table') -%}
    {{ _refuse_hooks() }}
    {% call statement('main', auto_begin=false) -%}
        begin;
        create or replace table {{ relation }} as select * from ({{ sql }}
        ) {{ 'where ' ~ is_shown() if relation.schema == 'marts' and 'variant' in model.columns }};
        {{ _require_contract(relation) if config.get('contract').enforced }}
        comment on table {{ relation }} is $text${{ model.description }}$text$;
        {% for name, column in model.columns.items() -%}
            comment on column {{ relation }}."{{ name }}" is $text${{ column.description }}$text$;
        {% endfor %}
        commit;
    {%- endcall %}
    {#- A run does not fill dbt's cache. One relation in it would pass for the whole schema, and hide the others. #}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{# Fails, naming the columns, unless the table has just those of its YAML, with their types. #}
{% macro _require_contract(relation) %}
    with built as (
        select column_name, column_type from (describe {{ relation }})
    ),

    promised (column_name, column_type) as (
        values
        {% for name, column in model.columns.items() -%}
            ('{{ name }}', typeof(null::{{ column.data_type }})){{ ',' if not loop.last }}
        {% endfor %}
    )

    select error('The contract of {{ model.name }} is broken: ' || string_agg(
        format('{} is {} in the model and {} in the YAML', column_name, coalesce(built.column_type, 'missing'),
        coalesce(promised.column_type, 'missing')), '; '
    ))
    from built
    full join promised using (column_name)
    where built.column_type is distinct from promised.column_type
    having count(*) > 0;
{% endmacro %}


{% macro _refuse_hooks() %}
    {% if pre_hooks or post_hooks %}
        {{ exceptions.raise_compiler_error(model.name ~ " has a hook, which only dbt's own materializations run.") }}
    {% endif %}
{% endmacro %}


{#
    An incremental table of days. `meta.batches` names a model with a row per day: `batch_id`, which changes
    whenever anything that the day depends on does, `day` and `row_count`. Rows of batches that are gone are
    deleted, and new batches are added a few at a time, or a busy day a part of its ships at a time. That bounds
    the memory, as lists of positions cannot spill.
#}
{% materialization incremental_by_day, adapter='duckdb' %}
    {%- set relation = this.incorporate(type='table') -%}
    {{ _refuse_hooks() }}
    {%- set memory_gb = env_var('SEAROOM_MEMORY', '3GB')[:-2] | float -%}
    {%- set round_rows = env_var('SEAROOM_ROWS_PER_ROUND', (memory_gb * 700000) | string) | float | int -%}
    {%- set batches = this.incorporate(path={'identifier': config.get('meta').batches}) -%}
    {% call statement('main') -%}
        {{ _select_batches('select * from ' ~ batches ~ ' where false') }}
        create {{ 'or replace table' if should_full_refresh() else 'table if not exists' }} {{ relation }} as ({{ sql }}
        );
        comment on table {{ relation }} is $text${{ model.description }}$text$;
        delete from {{ relation }} where batch_id not in (select batch_id from {{ batches }});
        create or replace temporary table new_batches as
        select *, sum(row_count) over (order by day, batch_id) // {{ round_rows }} as round
        from (select distinct batch_id, day, row_count from {{ batches }})
        where batch_id not in (select distinct batch_id from {{ relation }});
    {%- endcall %}
    {% do adapter.commit() %}
    {% for row in run_query('select round::bigint, sum(row_count)::bigint from new_batches group by 1 order by 1') %}
        {%- set parts = [row[1] | int // round_rows, 1] | max -%}
        {% for part in range(parts) %}
            {% call statement('round') -%}
                {{ _select_batches('select * from new_batches where round = ' ~ row[0], part, parts) }}
                insert into {{ relation }} {{ sql }}
                ;
            {%- endcall %}
        {% endfor %}
        {% do adapter.commit() %}
    {% endfor %}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{# Variables, unlike joins, become constants that let DuckDB skip the other days unread. #}
{% macro _select_batches(query, part=0, parts=1) %}
    set variable ship_part = {{ part }};
    set variable ship_parts = {{ parts }};
    set variable batch_ids = (select coalesce(list(batch_id), []) from ({{ query }}));
    set variable first_day = (select min(day) from ({{ query }}));
    set variable last_day = (select max(day) from ({{ query }}));
{% endmacro %}


{# A seed by its path from the project. dbt's own uses the absolute path of whichever copy it first parsed. #}
{% materialization seed, adapter='duckdb' %}
    {%- set relation = this.incorporate(type='table') -%}
    {%- set types = config.get('column_types') -%}
    {{ _refuse_hooks() }}
    {%- do store_result('agate_table', response='OK') -%}
    {% call statement('main') -%}
        create or replace table {{ relation }} as
        select * from read_csv(
            '{{ model.original_file_path }}', header = true, delim = ',', quote = '"', escape = '"', sample_size = -1,
            auto_type_candidates = ['boolean', 'integer', 'double', 'varchar']
            {% if types %}, types = {{ types }} {% endif %}
        );
        comment on table {{ relation }} is $text${{ model.description }}$text$;
    {%- endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{# A query for such a model: the rows of its `meta.batches` that this round adds. #}
{% macro days_of_round(batches) -%}
    select distinct on (batch_id) * from {{ batches }} where list_contains(getvariable('batch_ids'), batch_id)
{%- endmacro %}


{% macro in_round(day) -%} {{ day }} between getvariable('first_day') and getvariable('last_day') {%- endmacro %}


{# For a batch_id: an aggregate that changes with any of these columns, and not with the order of the rows. #}
{% macro digest(columns) -%} sum(hash(hash({{ columns }}))) {%- endmacro %}


{% macro in_ship_part(mmsi) -%}
    (getvariable('ship_parts') = 1 or hash({{ mmsi }}) % getvariable('ship_parts') = getvariable('ship_part'))
{%- endmacro %}
