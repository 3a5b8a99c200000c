select variant, origin, origin_id, path_no, enters_farm, lon, lat, geometry
from {{ ref('int_trajectory__paths') }}
order by variant, origin, origin_id, path_no
