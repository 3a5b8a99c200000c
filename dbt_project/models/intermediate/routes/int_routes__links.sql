select survey, link_id, from_lon, from_lat, to_lon, to_lat, width_m
from {{ ref('stg_links') }}
where false
