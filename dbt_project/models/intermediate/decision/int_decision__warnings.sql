with lacking as (
    select variant, count(*) as object_count
    from {{ ref('int_structures__objects') }} as objects
    inner join {{ settings('consequences') }} as consequences using (variant)
    where coalesce(objects.capacity_mj, consequences.capacity_mj) is null
    group by variant
)

select
    variant,
    'no_capacity' as code,
    format(
        '{} objects have no capacity, so their damage is neither judged nor priced. '
        || 'Give capacity_mj in the input objects, or under [consequences].',
        object_count
    ) as message
from lacking
inner join {{ settings('acceptance') }} as acceptance using (variant)
inner join {{ settings('costs') }} as costs using (variant)
where coalesce(acceptance.damage.acceptable_years, costs.per_damaged_object) is not null

union all

select distinct
    variant,
    'no_verdict_without_drift',
    'The study has no wind, so drift is not modelled and the farms get no verdict. Add hindcast or wind_rose.'
from {{ ref('int_risk__totals') }}
inner join {{ settings('acceptance') }} as acceptance using (variant)
where
    scope = 'wind_farm'
    and variant not in (select variant from {{ ref('int_risk__modelled') }} where hazard = 'drift')
    and coalesce(
        acceptance.contact.acceptable_years, acceptance.cumulative_contact.acceptable_years,
        acceptance.damage.acceptable_years, acceptance.spill.acceptable_years
    ) is not null

union all

select
    variant,
    'accidents_not_priced',
    'The expected loss leaves out what [costs] does not price: '
    || string_agg(distinct 'per_' || accident, ', ' order by 'per_' || accident) || '. Give a price, or 0.'
from {{ ref('int_risk__modelled') }}
inner join {{ settings('costs') }} using (variant)
where
    coalesce(per_contact, per_damaged_object, per_collision, per_grounding, per_tonne_of_oil) is not null
    and case accident when 'contact' then per_contact when 'collision' then per_collision else per_grounding end is null
group by variant
