with cells as materialized (
    select distinct variant, cell_id, p_activity, ship_hours_per_year from {{ ref('int_trajectory__cell_weights') }}
),

boxes as materialized (
    select cell_id, cell_box(cell_id) as box from (select distinct cell_id from cells)
),

squares as (
    select cell_id, box.lon, box.lat, {{ cell_outline('box') }} as geometry from boxes
)

select variant, cell_id, p_activity, ship_hours_per_year, lon, lat, geometry
from cells
inner join squares using (cell_id)
