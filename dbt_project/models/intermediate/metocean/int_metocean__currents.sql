with first_listed as (
    select
        station_no,
        time,
        arg_min(u_east_m_s, precedence) as u_east_m_s,
        arg_min(v_north_m_s, precedence) as v_north_m_s
    from {{ station_rows('currents') }}
    where u_east_m_s is not null and v_north_m_s is not null
    group by station_no, time
)

select weather_variant, station_id, lon, lat, time, u_east_m_s, v_north_m_s, station_no
from first_listed
inner join {{ station_names() }} using (station_no)
