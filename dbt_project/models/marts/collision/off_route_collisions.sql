with sums as materialized (
    select * from {{ ref('int_collision__sums') }} where cell_id is not null
),

cells as materialized (
    select variants.variant, sums.cell_id, sums.hazard, sums.frequency_per_year, unnest(cell_box(sums.cell_id))
    from sums
    inner join {{ ref('stg_variants') }} as variants on sums.variant_no = variants.position
)

select
    variant,
    cell_id,
    hazard,
    frequency_per_year,
    {{ return_period('frequency_per_year') }} as return_period_years,
    lon,
    lat,
    {{ cell_outline() }} as geometry
from cells
order by variant, cell_id, hazard
