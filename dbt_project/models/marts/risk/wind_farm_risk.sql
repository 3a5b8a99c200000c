with found as (
    select variant, wind_farm_id, hazard, sum(frequency_per_year) as total
    from {{ ref('object_risk') }}
    group by all
),

-- An outline with no objects has no figure here. A farm that a variant takes away has zero.
farms as (
    select distinct on (wind_farm_id) wind_farm_id, lon, lat, geometry
    from {{ ref('int_structures__farms') }}
    inner join {{ ref('stg_variants') }} using (variant)
    where object_count > 0
    order by wind_farm_id, position
)

select
    variant,
    wind_farm_id,
    hazard,
    coalesce(own.object_count, 0) as object_count,
    {{ risk_columns('found.total') }},
    coalesce(own.lon, farms.lon) as lon,
    coalesce(own.lat, farms.lat) as lat,
    coalesce(own.geometry, farms.geometry) as geometry
from farms
cross join {{ ref('int_risk__modelled') }} as modelled
inner join {{ ref('int_risk__calibration') }} as calibration using (hazard)
left join {{ ref('int_structures__farms') }} as own using (variant, wind_farm_id)
left join found using (variant, wind_farm_id, hazard)
where
    modelled.accident = 'contact'
    and (
        own.object_count > 0
        or wind_farm_id in (select wind_farm_id from {{ ref('int_structures__farms') }} where variant = 'base' and object_count > 0)
    )
order by variant, wind_farm_id, hazard
