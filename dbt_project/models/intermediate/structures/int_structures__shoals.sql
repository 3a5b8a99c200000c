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

loadings as (
    select variant, ship_type, size_class, length_m, unnest(loadings) as loading
    from {{ ref('int_traffic__leg_flows') }}
    union all
    select variant, ship_type, size_class, length_m, unnest(loadings) from {{ ref('int_traffic__off_route') }}
    union all
    select variant, ship_type, size_class, length_m, unnest(loadings) from {{ ref('int_anchor__strips') }}
),

ships as (
    select distinct variant, round(draught_m, 6) as draught_m
    from (
        select variant, loading.draught_m from loadings
        union all
        select variant, draught_m from {{ ref('stg_drift_ships') }}
        union all
        select variant, draught_m from {{ ref('stg_casualties') }}
    )
    where draught_m > 0
),

guessed as (
    select distinct
        variant, round(loading.draught_m * ({ {{ band_factors('band') }} }).draught_factor, 6) as draught_m
    from loadings
    inner join (select *, unnest(length_bands) as band from {{ ref('int_ais__guessed_classes') }})
        using (variant, ship_type, size_class)
),

calls as (
    select
        variant,
        {
            'nodes': nodes.packed,
            'levels': {{ rows_of('from levels') }},
            'ships': ships.packed,
            'guessed': guessed.packed,
            'most_draughts': {{ most_draughts('contact') }}
        } as inputs
    from {{ rows_by('variant, file_id', 'nodes') }} as nodes
    inner join {{ settings('contact') }} as contact using (variant)
    left join {{ rows_by('variant', 'ships') }} as ships using (variant)
    left join {{ rows_by('variant', 'guessed') }} as guessed using (variant)
),

contoured as materialized ({{ once_per_distinct('contour_shoals', 'calls') }})

select *, false as is_from_grid from given
union all by name
select
    variant,
    format(
        '{:g} m contour #{}',
        contour_m,
        dense_rank() over (partition by variant, contour_m order by area_m2 desc, shoal_no)
    ) as shoal_id,
    depth_m,
    geometry,
    true as is_from_grid
from {{ result_rows('contoured', 'shoals') }}
