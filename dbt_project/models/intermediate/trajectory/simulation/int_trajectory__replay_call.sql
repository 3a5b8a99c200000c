with simulations as (
    select simulation_variant as variant, list(variant order by variant) as variants
    from {{ ref('int_trajectory__simulations') }}
    group by simulation_variant
),

points as (
    select
        simulation_variant as variant,
        {{ packed('start_id lon lat ship_id length_m beam_m draught_m height_m') }} as points
    from {{ ref('int_trajectory__replay_points') }}
    group by simulation_variant
),

farms as (
    select variant, {{ packed('wind_farm_id lon lat geometry') }} as farms
    from {{ ref('int_structures__farms') }}
    group by variant
),

lines as (
    select variant, {{ packed('kind line_id depth_m stop_share geometry') }} as lines
    from {{ ref('int_trajectory__lines') }}
    group by variant
),

scenarios as (
    select
        weather_variant,
        {{ packed('
            station_id scenario_id lon lat probability wind_speed_m_s wind_from_deg hs_m tm02_s wave_from_deg
            sector_width_deg
        ') }} as scenarios
    from {{ ref('int_trajectory__scenarios') }}
    group by weather_variant
),

cycles as (
    select weather_variant, {{ packed('station_id start_no step lon lat is_tidal u_east_m_s v_north_m_s') }} as cycles
    from {{ ref('int_trajectory__current_cycles') }}
    group by weather_variant
),

stations as (
    select distinct simulation_variant as variant, input, weather_variant, station_id
    from {{ ref('int_trajectory__replay_stations') }}
),

hindcast as (
    select
        variant,
        {{ packed('station_id time_s lon lat wind_speed_m_s wind_from_deg hs_m tm02_s wave_from_deg') }} as hindcast
    from (select *, epoch(time) as time_s from {{ ref('int_metocean__weather') }})
    inner join stations using (weather_variant, station_id)
    where input = 'hindcast'
    group by variant
),

currents as (
    select variant, {{ packed('station_id time_s lon lat u_east_m_s v_north_m_s') }} as currents
    from (select *, epoch(time) as time_s from {{ ref('int_metocean__currents') }})
    inner join stations using (weather_variant, station_id)
    where input = 'currents'
    group by variant
),

other_bins as (
    select
        simulation_variant as variant,
        {{ packed('
            start_id label scenario_id bin_count probability wind_speed_m_s wind_from_deg hs_m tm02_s wave_from_deg
        ') }} as other_bins
    from {{ ref('int_trajectory__replay_bins') }}
    group by simulation_variant
)

select
    variants,
    check_scenarios(struct_pack(
        points, farms, lines, scenarios, cycles, hindcast, currents, other_bins,
        model := {{ drift_model('trajectory', 'drift', 'metocean') }}
    )) as result
from simulations
inner join {{ ref('int_trajectory__variant_settings') }} using (variant)
inner join points using (variant)
inner join farms using (variant)
inner join scenarios using (weather_variant)
left join lines using (variant)
left join cycles using (weather_variant)
left join hindcast using (variant)
left join currents using (variant)
left join other_bins using (variant)
