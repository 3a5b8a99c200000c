with positions as (
    select * from {{ ref('int_metocean__positions') }} where input = 'currents'
),

stations as (
    select distinct station_no, weather_variant, station_id, station_lon as lon, station_lat as lat from positions
),

first_listed as (
    select
        positions.station_no,
        given.time,
        arg_min(given.u_east_m_s, {{ precedence('given') }}) as u_east_m_s,
        arg_min(given.v_north_m_s, {{ precedence('given') }}) as v_north_m_s
    from {{ ref('stg_currents') }} as given
    inner join positions
        on given.variant = positions.weather_variant and given.lon = positions.lon and given.lat = positions.lat
    where given.u_east_m_s is not null and given.v_north_m_s is not null
    group by all
)

select weather_variant, station_id, lon, lat, time, u_east_m_s, v_north_m_s, station_no
from first_listed
inner join stations using (station_no)
