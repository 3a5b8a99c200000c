select
    west,
    south,
    east,
    north,
    if(east > west, east - west, east - west + 360) as span_deg
from {{ source('study', 'area') }}
