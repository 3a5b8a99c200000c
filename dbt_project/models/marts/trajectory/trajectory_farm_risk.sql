with found as materialized (
    select
        variant,
        wind_farm_id,
        event,
        sum(frequency_per_year) as frequency_per_year,
        sum(variance_per_year2) as variance
    from {{ ref('int_trajectory__farm_events') }}
    where method = 'trajectories'
    group by all
)

select
    variant,
    wind_farm_id,
    if(farms.object_count > 0, coalesce(contacts.frequency_per_year, 0), null) as frequency_per_year,
    if(farms.object_count > 0, sqrt(coalesce(contacts.variance, 0)), null) as standard_error_per_year,
    {{ return_period('contacts.frequency_per_year') }} as return_period_years,
    coalesce(entries.frequency_per_year, 0) as entries_per_year,
    sqrt(coalesce(entries.variance, 0)) as entries_error_per_year
from {{ ref('int_structures__farms') }} as farms
left join (select * from found where event = 'contact') as contacts using (variant, wind_farm_id)
left join (select * from found where event = 'entry') as entries using (variant, wind_farm_id)
where variant in (select variant from {{ ref('int_trajectory__contact_variants') }})
order by variant, wind_farm_id
