with objects as (
    select variant, object_id, coalesce(objects.capacity_mj, consequences.capacity_mj) as capacity_mj
    from {{ ref('int_structures__objects') }} as objects
    inner join {{ settings('consequences') }} as consequences using (variant)
),

impacts as (
    select
        variant,
        object_id,
        hazard,
        {{ weighted_mean('energy_mj', 'frequency_per_year') }} as mean_energy_mj,
        sum(frequency_per_year) filter (where energy_mj > capacity_mj) as exceeding
    from {{ ref('int_contact__by_energy') }}
    inner join objects using (variant, object_id)
    group by all
)

select
    variant,
    object_id,
    hazard,
    risks.wind_farm_id,
    risks.frequency_per_year,
    impacts.mean_energy_mj,
    objects.capacity_mj,
    if(objects.capacity_mj is null, null, coalesce(impacts.exceeding, 0)) as damage_per_year,
    {{ return_period('damage_per_year') }} as damage_return_period_years,
    risks.lon,
    risks.lat,
    risks.geometry
from {{ ref('object_risk') }} as risks
inner join objects using (variant, object_id)
left join impacts using (variant, object_id, hazard)
order by variant, object_id, hazard
