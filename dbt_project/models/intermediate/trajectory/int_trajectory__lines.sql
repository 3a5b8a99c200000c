select variant, 'shore' as kind, 'shore' as line_id, null::double as depth_m, 1::double as stop_share, geometry
from {{ ref('stg_coastline') }}
union all
select variant, 'shoal', shoal_id, depth_m, 1, geometry from {{ ref('int_structures__seabed') }}
union all
select variant, 'barrier', barrier_id, null, stop_share, geometry from {{ ref('int_structures__barriers') }}
