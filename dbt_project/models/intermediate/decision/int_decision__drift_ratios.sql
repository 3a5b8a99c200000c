{% set threats %}
    select target_no, group_no, frequency_per_year, sampling_weight from threats where threats.variant = calls.variants[1]
{% endset %}

with found as (
    select variants, target_no, sum(frequency_per_year) as frequency_per_year
    from (select variants, unnest(result.by_wind, max_depth := 2) from {{ ref('int_contact__drift') }})
    group by all
),

targets as (
    select distinct variant, target_no, object_id, {{ subject_columns() }} from {{ ref('int_contact__targets') }}
),

named as (
    select targets.*, found.frequency_per_year
    from (select unnest(variants) as variant, * exclude (variants) from found) as found
    inner join targets using (variant, target_no)
),

threats as (
    select
        named.*,
        dense_rank() over (partition by named.variant order by named.scope, named.subject) as group_no,
        coalesce(base.frequency_per_year, named.frequency_per_year) as sampling_weight
    from named
    left join named as base on base.variant = 'base' and named.object_id = base.object_id
),

results as materialized (
    select
        variants,
        drift_ratios(struct_insert(
            inputs,
            threats := {{ rows_of(threats) }},
            factors := {{ rows_of('select * from ' ~ ref('uncertain_factors')) }},
            sampled_objects := (select sampled_objects from {{ settings('uncertainty') }} where variant = 'base')
        )) as result
    from {{ ref('int_contact__drift_inputs') }} as calls
    where variants[1] in (select variant from threats)
)

select variant, scope, subject, if(scope = 'study', 'drift_grounding', 'drift') as hazard, parameter, factor, ratio
from {{ result_rows('results', 'ratios') }}
inner join (select distinct variant, group_no, scope, subject from threats) using (variant, group_no)
