{# Our assumptions: what counts as a large ship, and as more than a stray one. #}
{% set large_from_m, least_hours_per_year = 50, 24 %}

with lacking as (
    select variant, count(*) as object_count
    from {{ ref('int_structures__objects') }} as objects
    inner join {{ settings('consequences') }} as consequences using (variant)
    where coalesce(objects.capacity_mj, consequences.capacity_mj) is null
    group by variant
),

built_farms as (
    select variant, wind_farm_id, geometry from {{ ref('int_structures__farms') }} where not is_planned
),

-- A built farm has its own work boats, and many of those send no type.
large_ships as (
    select
        variant, from_lon, from_lat, to_lon, to_lat, offset_mean_m, offset_sd_m, is_uniform,
        round(sum(unscaled_hours_per_year * overall_factor), 6) as hours
    from {{ ref('int_traffic__streams') }}
    semi join built_farms using (variant)
    where
        {{ is_shown() }}
        and not is_small_craft
        and not is_at_anchor
        and length_m >= {{ large_from_m }}
        and ship_type != 'support'
        and not (is_off_route and ship_type = 'unknown')
    group by all
),

calls as (
    select variant, {'strips': strips.packed, 'farms': farms.packed} as inputs
    from {{ rows_by('variant', 'large_ships') }} as strips
    inner join {{ rows_by('variant', 'built_farms') }} as farms using (variant)
),

results as materialized ({{ once_per_distinct('hours_in_farms', 'calls') }}),

crossed as (
    select * from {{ result_rows('results', 'farms') }} where hours >= {{ least_hours_per_year }}
)

select
    variant,
    'ships_through_farm' as code,
    'Large ships sail through a farm that is not marked as planned: '
    || string_agg(format('{} ({:,.0f} hours a year)', wind_farm_id, hours), ', ' order by wind_farm_id)
    || '. They are not sent round it, so its contacts are wrong, and it adds no miles and no collisions. If it was not '
    || 'built when this traffic sailed, name its wind_farm_id under [[planned_farms]]. Otherwise check its outline '
    || 'and the links.' as message
from crossed
-- A variant with more traffic does not repeat it.
where variant = 'base' or wind_farm_id not in (select wind_farm_id from crossed where variant = 'base')
group by variant

union all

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
