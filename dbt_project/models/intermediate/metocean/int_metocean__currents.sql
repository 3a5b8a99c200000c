with first_listed as (
    select
        climate,
        station_id,
        lon,
        lat,
        time,
        min({'file_position': file_position, 'u_east_m_s': u_east_m_s, 'v_north_m_s': v_north_m_s}) as chosen
    from {{ station_rows('currents') }}
    where u_east_m_s is not null and v_north_m_s is not null
    group by climate, station_id, lon, lat, time
)

select climate, station_id, lon, lat, time, chosen.u_east_m_s, chosen.v_north_m_s
from first_listed
