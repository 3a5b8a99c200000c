select * exclude (record_no), {{ point('lon', 'lat') }} as geometry
from {{ ref('int_incidents__records') }}
order by file, line
