select * exclude (stream_key, other_stream_key)
from {{ ref('int_collision__shared_hours') }}
where (link_id, direction, ship_type) <= (other_link_id, other_direction, other_ship_type)
order by all
