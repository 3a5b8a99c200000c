with lines as (
    select variant, 'shore' as kind, 'shore' as line_id, null::double as depth_m, 1::double as stop_share, geometry
    from {{ ref('stg_coastline') }}
    union all
    select variant, 'shoal', shoal_id, depth_m, 1, geometry from {{ ref('int_structures__shoals') }}
    union all
    select variant, 'barrier', barrier_id, null, stop_share, geometry from {{ ref('int_structures__barriers') }}
),

cycles as (
    select weather_variant, station_id, 0 as start_no, step, lon, lat, is_tidal, u_east_m_s, v_north_m_s
    from {{ ref('int_metocean__mean_tide') }}
    union all
    select weather_variant, station_id, start_no, step, lon, lat, false, u_east_m_s, v_north_m_s
    from {{ ref('int_metocean__current_starts') }}
    anti join (select * from {{ ref('int_metocean__mean_tide') }} where is_tidal) using (weather_variant, station_id)
),

-- A recorded scenario has its members' own direction. One from a given rose stands for its whole sector.
scenarios as (
    select
        weather_variant, station_id, scenario_id, scenarios.lon, scenarios.lat, probability,
        wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg,
        coalesce(sectors.sector_width_deg, 0) as sector_width_deg
    from {{ ref('int_metocean__scenarios') }} as scenarios
    left join (
        select weather_variant, direction_from_deg as wind_from_deg, max(sector_width_deg) as sector_width_deg
        from {{ ref('int_metocean__wind_rose') }}
        where lon is null
        group by all
    ) as sectors using (weather_variant, wind_from_deg)
),

sea as (
    select variant, 'object' as kind, lon, lat from {{ ref('int_structures__objects') }}
    union
    select variant, 'current', lon, lat
    from {{ ref('int_metocean__mean_tide') }}
    inner join {{ ref('stg_variants') }} using (weather_variant)
    where lon is not null
    union
    select variant, 'link', from_lon, from_lat from {{ ref('stg_links') }}
),

farms as (
    select variant, wind_farm_id, lon, lat, geometry from {{ ref('int_structures__farms') }}
),

objects as (
    select
        variant, object_id, wind_farm_id, lon, lat, diameter_m, length_m, width_m, heading_deg, clearance_m,
        keeps_clear, obstacle_no, geometry
    from {{ ref('int_contact__targets') }}
    where object_id is not null
),

tugs as (
    select * from {{ ref('int_structures__tugs') }}
)

select
    variants.variant,
    variants.position,
    variants.weather_variant,
    {
        'count': options.count,
        'hours': options.hours,
        'step_s': options.step_s,
        'diffusivity_m2_s': options.diffusivity_m2_s,
        'tide_starts': options.tide_starts,
        'jibes_per_hour': options.jibes_per_hour,
        'seed': options.seed,
        'drift_model': options.drift_model,
        -- Left out where they change nothing, so that a variant of SAMSON's settings simulates nothing again.
        'speed_kn': if(options.drift_model = 'samson', drift.speed_kn, null),
        'wave_coefficient': if(options.drift_model = 'samson', drift.wave_coefficient, null),
        'max_gap_s': metocean.max_sample_h * 3600,
        'far_station_km': metocean.far_station_km,
        'samson': {{ constants('samson_constants') }},
        'tm02_per_tp': {{ constant('metocean_constants', 'tm02_per_tp') }},
        'beaufort_from_m_s': {{ seed_list('beaufort', 'from_m_s', 'beaufort') }},
        'fixed_wave_coefficient': {{ seed_list('beaufort', 'fixed_wave_coefficient', 'beaufort') }},
        'size_class_from_gt': {{ seed_list('size_classes', 'from_gt', 'size_class') }},
        'gt_per_box_m3': {{ constant('hull_constants', 'gt_per_m3') }}
            * (select block_coefficient::double from {{ ref('ship_types') }} where ship_type = 'unknown')
    } as model,
    {% for table, key in [
        ('farms', 'variant'), ('objects', 'variant'), ('lines', 'variant'), ('sea', 'variant'), ('tugs', 'variant'),
        ('scenarios', 'weather_variant'), ('cycles', 'weather_variant'),
    ] %}
        coalesce(
            {{ rows_of('select * exclude (%s) from %s as own where own.%s = variants.%s' % (key, table, key, key)) }}, []
        ) as {{ table }},
    {% endfor %}
from {{ ref('stg_variants') }} as variants
inner join {{ settings('trajectory') }} as options using (variant)
inner join {{ settings('drift') }} as drift using (variant)
inner join {{ settings('metocean') }} as metocean using (variant)
