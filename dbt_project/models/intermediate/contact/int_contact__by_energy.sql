with calls as not materialized (
    select true as is_drift, first_variant, variants, result.by_energy from {{ ref('int_contact__drift_call') }}
    union all
    select false, first_variant, variants, result.by_energy from {{ ref('int_contact__ram_call') }}
),

sums as (
    select
        is_drift,
        first_variant,
        target_no,
        energy_bin,
        sum(frequency_per_year) as frequency_per_year,
        {{ weighted_mean('kinetic_energy_mj', 'frequency_per_year') }} as kinetic_energy_mj
    from (select is_drift, first_variant, unnest(by_energy, max_depth := 2) from calls)
    group by all
),

variants as (
    select is_drift, first_variant, unnest(variants) as variant from calls
),

targets as (
    select distinct variant, target_no, object_id, shoal_id, drift_hazard, ram_hazard
    from {{ ref('int_contact__targets') }}
),

factors as (
    select distinct variant, overall_factor from {{ ref('int_traffic__factors') }}
),

contacts as (
    select
        variant,
        if(is_drift, drift_hazard, ram_hazard) as hazard,
        object_id,
        shoal_id,
        energy_bin,
        frequency_per_year * overall_factor as frequency_per_year,
        kinetic_energy_mj
    from sums
    inner join variants using (is_drift, first_variant)
    inner join targets using (variant, target_no)
    inner join factors using (variant)
)

select
    contacts.*,
    kinetic_energy_mj * {{ mass_factor('is_sideways', 'consequences') }} as energy_mj
from contacts
inner join {{ settings('consequences') }} as consequences using (variant)
left join (select hazard, sideways_ships > 0 as is_sideways from {{ ref('hazard_outcomes') }}) using (hazard)
