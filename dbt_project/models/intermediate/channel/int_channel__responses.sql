with built_in_grid as (
    select unnest(generate_series(
        {{ constant('channel_constants', 'built_in_min_speed_kn') }}::int,
        {{ constant('channel_constants', 'built_in_max_speed_kn') }}::int
    ))::double as speed_kn
),

-- Quy et al., Eq. 19 and 20: each moment is Σ (a + b × clearance) × speed^k for k from 0 to 3, in metres and knots.
-- That is linear in the clearance, so two clearances hold it exactly.
built_in as (
    select
        'bulk-65000' as ship_id,
        speed_kn,
        clearance_m,
        sum((m0_base + m0_per_clearance * clearance_m) * speed_kn ** speed_power) as m0_m2,
        sum((m2_base + m2_per_clearance * clearance_m) * speed_kn ** speed_power) as m2_m2_s2,
        {{ constant('channel_constants', 'built_in_hs_m') }} as hs_m,
        {{ constant('channel_constants', 'built_in_draught_m') }} as draught_m
    from built_in_grid
    cross join (select unnest([0, {{ constant('channel_constants', 'built_in_max_clearance_m') }}]) as clearance_m)
    cross join {{ ref('built_in_response') }}
    group by speed_kn, clearance_m
),

responses as (
    select variant, ship_id, speed_kn, clearance_m, m0_m2, m2_m2_s2, hs_m, draught_m, false as is_built_in
    from {{ ref('stg_ship_response') }}

    union all by name

    select variant, built_in.*, true as is_built_in
    from {{ ref('stg_variants') }}
    cross join built_in
    where variant not in (select variant from {{ ref('stg_ship_response') }})
)

select
    responses.*,
    -- Barrass's rule of thumb: a constant for open or confined water × block coefficient × speed².
    coalesce(squat.value, 0) * options.block_coefficient * responses.speed_kn ** 2 as squat_m
from responses
semi join {{ ref('stg_channels') }} using (variant)
inner join {{ settings('channel') }} as options using (variant)
left join {{ ref('channel_constants') }} as squat on squat.name = 'squat_' || options.squat
