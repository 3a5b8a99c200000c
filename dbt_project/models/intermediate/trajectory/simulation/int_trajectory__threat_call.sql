-- Each section goes whole, but for the settings that cannot change where a ship drifts. Variants that differ only
-- in those share a simulation.
with trajectory_settings as (
    select
        variant,
        struct_pack(*columns(* exclude (
            variant, enabled, range_km, ring_km, max_ships, activity_ship_types, activity_min_length_m, contact_count
        ))) as trajectory
    from {{ settings('trajectory') }}
),

drift_settings as (
    select
        variant,
        struct_pack(*columns(lambda name: name not similar to 'variant|max_hours|(engine_failures|repair|anchor).*'))
            as drift
    from (
        select drift.* replace (
            if(options.drift_model = 'samson', drift.speed_kn, null) as speed_kn,
            if(options.drift_model = 'samson', drift.wave_coefficient, null) as wave_coefficient
        )
        from {{ settings('drift') }} as drift
        inner join {{ settings('trajectory') }} as options using (variant)
    )
),

starts as (
    select variant, {{ packed('start_id lon lat') }} as starts from {{ ref('int_trajectory__starts') }} group by variant
),

ships as (
    select variant, {{ packed('ship_id length_m beam_m draught_m height_m') }} as ships
    from {{ ref('int_trajectory__ships') }}
    group by variant
),

farms as ({{ packed_input('farms', ref('int_structures__farms')) }}),

lines as ({{ packed_input('lines', ref('int_trajectory__lines')) }}),

scenarios as ({{ packed_input('scenarios', ref('int_trajectory__scenarios')) }}),

cycles as ({{ packed_input('cycles', ref('int_trajectory__current_cycles')) }}),

calls as (
    select
        variant,
        position,
        weather_variant,
        starts,
        -- Two variants may give one name to two places.
        if(variant in (select variant from {{ ref('stg_start_points') }}), starts, null) as given_starts,
        struct_pack(
            ships, farms, lines, scenarios, cycles,
            model := {{ drift_model('trajectory_settings.trajectory', 'drift_settings.drift', 'metocean') }}
        ) as inputs
    from {{ ref('int_trajectory__variants') }}
    inner join {{ ref('int_trajectory__variant_settings') }} using (variant, weather_variant)
    inner join trajectory_settings using (variant)
    inner join drift_settings using (variant)
    inner join starts using (variant)
    inner join ships using (variant)
    inner join farms using (variant)
    inner join scenarios using (weather_variant)
    left join lines using (variant)
    left join cycles using (weather_variant)
),

-- Variants that differ only in which points of the lattice they start from share a simulation of all those points.
shared as (
    select
        list(variant order by position) as variants,
        list_sort(list_distinct(flatten(list(starts)))) as starts,
        inputs
    from calls
    group by inputs, given_starts, weather_variant
)

select variants, simulate_threat(struct_insert(inputs, starts := starts)) as result
from shared
