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

farms as ({{ packed_input('farms', ref('int_structures__farms')) }}),

lines as ({{ packed_input('lines', ref('int_trajectory__lines')) }}),

scenarios as ({{ packed_input('scenarios', ref('int_trajectory__scenarios')) }}),

cycles as ({{ packed_input('cycles', ref('int_trajectory__current_cycles')) }}),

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
