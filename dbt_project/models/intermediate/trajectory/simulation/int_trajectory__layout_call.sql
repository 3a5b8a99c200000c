with farms as (
    select variant, {{ packed('wind_farm_id lon lat geometry') }} as farms
    from {{ ref('int_structures__farms') }}
    group by variant
),

land as (
    select variant, {{ packed('kind line_id depth_m stop_share geometry') }} as lines
    from {{ ref('int_trajectory__lines') }}
    where kind = 'shore' or depth_m <= 0
    group by variant
),

places_at_sea as (
    select variant, {{ packed('kind lon lat') }} as places_at_sea
    from {{ ref('int_trajectory__places_at_sea') }}
    group by variant
),

sailed_cells as (
    select variant, {{ packed('cell_id') }} as sailed_cells
    from (
        select distinct variant, cell_id
        from {{ ref('int_traffic__cell_hours') }}
        where is_under_way and hours_per_year > 0
    )
    group by variant
),

fairways as (
    select variant, {{ packed('geometry') }} as fairways from {{ ref('stg_fairways') }} group by variant
),

start_points as (
    select variant, {{ packed('start_id lon lat') }} as start_points
    from {{ ref('stg_start_points') }}
    group by variant
),

calls as (
    select
        variant,
        struct_pack(farms, lines, places_at_sea, sailed_cells, fairways, start_points, trajectory) as inputs
    from {{ ref('int_trajectory__variants') }}
    inner join {{ ref('int_trajectory__variant_settings') }} using (variant)
    inner join farms using (variant)
    left join land using (variant)
    left join places_at_sea using (variant)
    left join sailed_cells using (variant)
    left join fairways using (variant)
    left join start_points using (variant)
    where has_map
)

{{ once_per_distinct('lay_out_map', 'calls') }}
