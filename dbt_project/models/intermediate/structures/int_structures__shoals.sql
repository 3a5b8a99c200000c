with given as (
    select
        variant,
        coalesce(shoal_id, 'shoal #' || row_number() over (partition by variant, shoal_id order by depth_m, geometry))
            as shoal_id,
        depth_m,
        geometry
    from {{ ref('stg_shoals') }}
),

nodes as (
    select variant, file_id, lon, lat, min(depth_m) as depth_m
    from {{ ref('stg_bathymetry') }}
    group by all
),

levels as (
    select depth_m::double as depth_m from {{ ref('depth_contours') }}
),

calls as (
    select variant, {'nodes': packed, 'levels': {{ rows_of('from levels') }}} as inputs
    from {{ rows_by('variant, file_id', 'nodes') }}
),

contoured as materialized ({{ once_per_distinct('contour_shoals', 'calls') }})

select *, false as is_from_grid from given
union all by name
select
    variant,
    format(
        '{:g} m contour #{}', depth_m, row_number() over (partition by variant, depth_m order by area_m2 desc, geometry)
    ) as shoal_id,
    depth_m,
    geometry,
    true as is_from_grid
from {{ result_rows('contoured', 'shoals') }}
