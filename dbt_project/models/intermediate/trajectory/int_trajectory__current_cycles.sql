select weather_variant, station_id, 0 as start_no, step, lon, lat, is_tidal, u_east_m_s, v_north_m_s
from {{ ref('int_metocean__mean_tide') }}

union all

select weather_variant, station_id, start_no, step, lon, lat, false, u_east_m_s, v_north_m_s
from {{ ref('int_metocean__current_starts') }}
anti join (select * from {{ ref('int_metocean__mean_tide') }} where is_tidal) using (weather_variant, station_id)
