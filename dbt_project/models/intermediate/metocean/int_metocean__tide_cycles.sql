with fitted as (
    select weather_variant, station_id, unnest(result.cycles, max_depth := 2)
    from {{ ref('int_metocean__tide_fit_call') }}
),

cycles as (
    select weather_variant, station_id, if(number = 1, 'spring', 'neap') as tide, step, u_east_m_s, v_north_m_s
    from fitted
    union all
    select variant, 'given', tide, step, u_east_m_s, v_north_m_s
    from {{ ref('stg_tide') }}
)

select cycles.*, tides.lon, tides.lat, tides.is_tidal, tides.explained_share
from cycles
inner join {{ ref('int_metocean__tides') }} as tides using (weather_variant, station_id)
