with calls as not materialized (
    select true as is_drift, first_variant, variants, result.by_class from {{ ref('int_contact__drift_call') }}
    union all
    select false, first_variant, variants, result.by_class from {{ ref('int_contact__ram_call') }}
),

-- Summed before the variants share them, since there may be millions of rows.
sums as (
    select
        is_drift,
        first_variant,
        target_no,
        class_no,
        sum(frequency_per_year) as frequency_per_year,
        sum(unshielded_per_year) as unshielded_per_year,
        {{ weighted_mean('kinetic_energy_mj', 'frequency_per_year') }} as kinetic_energy_mj
    from (select is_drift, first_variant, unnest(by_class, max_depth := 2) from calls)
    group by all
),

variants as (
    select is_drift, first_variant, unnest(variants) as variant from calls
),

targets as (
    select distinct variant, target_no, drift_hazard, ram_hazard
    from {{ ref('int_contact__targets') }}
),

factors as (
    select distinct variant, overall_factor from {{ ref('int_traffic__factors') }}
)

select
    variant,
    if(is_drift, drift_hazard, ram_hazard) as hazard,
    target_no,
    class_no,
    frequency_per_year * overall_factor as frequency_per_year,
    unshielded_per_year * overall_factor as unshielded_per_year,
    kinetic_energy_mj
from sums
inner join variants using (is_drift, first_variant)
inner join targets using (variant, target_no)
inner join factors using (variant)
