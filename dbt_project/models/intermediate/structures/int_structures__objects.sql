with outlines as (
    select variant, wind_farm_id, geometry from {{ ref('stg_wind_farms') }}
),

placed as (
    select
        * exclude (lon, lat),
        if(geometry is null, {'lon': lon, 'lat': lat}, shape_centre(geometry)) as centre,
        count(wind_farm_id) over (partition by variant, file_id) = 0 as is_file_without_farms
    from {{ ref('stg_objects') }}
),

-- A layout that names no farm belongs to the outline that it lies in.
in_farms as (
    select
        placed.* replace (
            coalesce(placed.wind_farm_id, (
                select min(outlines.wind_farm_id)
                from outlines
                where
                    outlines.variant = placed.variant
                    and placed.is_file_without_farms
                    and shape_holds(outlines.geometry, placed.centre.lon, placed.centre.lat)
            )) as wind_farm_id
        )
    from placed
),

named as (
    select
        *,
        case
            when object_id is null then coalesce(wind_farm_id, kind, 'object')
            when count(distinct wind_farm_id) over (partition by variant, object_id) > 1
                then concat_ws(' ', wind_farm_id, object_id)
            else object_id
        end as name
    from in_farms
),

-- Numbered by position, so that the order of the rows changes no id.
numbered as (
    select
        * replace (
            if(
                object_id is null or count(*) over (partition by variant, name) > 1,
                name || ' #' || row_number() over (
                    partition by variant, name order by centre.lat, centre.lon, diameter_m, length_m, geometry
                ),
                name
            ) as object_id
        )
    from named
)

select
    variant,
    object_id,
    wind_farm_id,
    kind,
    centre.lon,
    centre.lat,
    diameter_m,
    length_m,
    width_m,
    heading_deg,
    -- A turbine's clearance is that of its blades, and no ship passes under its tower.
    clearance_m is not null and (wind_farm_id is not null or coalesce(kind, '') ilike '%turbine%')
        as is_clearance_ignored,
    if(is_clearance_ignored, null, clearance_m) as clearance_m,
    capacity_mj,
    geometry
from numbered
inner join {{ source('study', 'farm_choices') }} as choices using (variant)
where {{ farm_exists('wind_farm_id', 'choices') }}
