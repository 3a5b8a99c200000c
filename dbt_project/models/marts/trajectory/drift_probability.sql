with found as (
    select * from {{ ref('int_trajectory__entries') }} where wind_farm_id is not null
),

pairs as (
    select variant, start_id, wind_farm_id from {{ ref('int_trajectory__start_farms') }} where is_listed
    union
    select variant, start_id, wind_farm_id from found
),

starts as (
    select *, {{ point('lon', 'lat') }} as geometry from {{ ref('int_trajectory__starts') }}
)

select
    variant,
    start_id,
    ship_id,
    wind_farm_id,
    hour,
    coalesce(found.probability, 0) as probability,
    sqrt(coalesce(found.variance, 0)) as standard_error,
    starts.lon,
    starts.lat,
    starts.geometry
from starts
inner join pairs using (variant, start_id)
inner join {{ ref('int_trajectory__ships') }} using (variant)
inner join {{ ref('int_trajectory__hours') }} using (variant)
left join found using (variant, start_id, ship_id, wind_farm_id, hour)
order by variant, start_id, ship_id, wind_farm_id, hour
