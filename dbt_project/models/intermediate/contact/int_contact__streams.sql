with legs as (
    select * from {{ ref('int_traffic__legs') }}
),

directed_legs as (
    select
        legs.variant,
        legs.link_id,
        legs.leg,
        flows.direction,
        flows.direction = 'forward' as is_forward,
        (legs.bearing_deg + if(is_forward, 0, 180)) % 360 as course_deg,
        [round({{ wrap_deg('from_lon') }}, 5), round(from_lat, 5)] as from_point,
        [round({{ wrap_deg('to_lon') }}, 5), round(to_lat, 5)] as to_point,
        if(is_forward, from_point, to_point) as entry,
        if(is_forward, to_point, from_point) as exit,
        flows.ships_per_year
    from legs
    inner join (
        select variant, link_id, direction, sum(unscaled_ships_per_year order by flow_id) as ships_per_year
        from {{ ref('int_traffic__flows') }}
        group by all
    ) as flows using (variant, link_id)
),

onward_legs as (
    select
        own.*,
        {{ angle_between('onward.course_deg', 'own.course_deg') }} > contact.min_turn_deg as is_turn,
        onward.ships_per_year as onward_ships_per_year
    from directed_legs as own
    inner join {{ settings('contact') }} as contact using (variant)
    left join directed_legs as onward
        on own.variant = onward.variant and own.exit = onward.entry and own.entry != onward.exit
),

-- Ships that sail straight on through a waypoint have no turn to miss.
turns as (
    select
        variant,
        link_id,
        leg,
        direction,
        round(coalesce({{ weighted_mean('is_turn::int', 'onward_ships_per_year') }}, 1), 9) as turn_share
    from onward_legs
    group by all
),

streams as (
    select
        flows.* exclude (offset_shape, direction),
        false as is_off_route,
        flows.direction = 'forward' as is_forward,
        flows.offset_shape = 'uniform' as is_uniform,
        legs.from_lon,
        legs.from_lat,
        legs.to_lon,
        legs.to_lat,
        turns.turn_share,
        if(is_forward, legs.extension_to_m, legs.extension_from_m) as extension_m,
        flows.unscaled_ships_per_year as passages,
        flows.unscaled_ships_per_year * legs.length_m / {{ metres_per_nm() }} as miles
    from {{ ref('int_traffic__flows') }} as flows
    inner join legs using (variant, link_id)
    inner join turns using (variant, link_id, leg, direction)
    union all by name
    select
        *,
        {{ off_route() }} as link_id,
        true as is_off_route,
        true as is_forward,
        true as is_uniform,
        lon as from_lon,
        lat as from_lat,
        lon as to_lon,
        lat as to_lat,
        0 as turn_share,
        unscaled_hours_per_year * speed_kn as miles,
        -- A cell is a kilometre across.
        miles * {{ metres_per_nm() }} / 1000 as passages
    from {{ ref('int_traffic__off_route') }}
),

loaded as (
    select *, unnest(loadings) as loading
    from streams
    where miles > 0 and variant in (select variant from {{ ref('int_contact__targets') }})
)

select
    variant,
    row_number() over () as stream_no,
    dense_rank() over (partition by variant order by is_off_route, link_id)::int as link_no,
    dense_rank() over (partition by variant order by is_off_route, link_id, ship_type, size_class)::int as class_no,
    link_id,
    ship_type,
    size_class,
    is_off_route,
    is_forward,
    from_lon,
    from_lat,
    to_lon,
    to_lat,
    course_deg,
    turn_share::double as turn_share,
    extension_m,
    is_uniform,
    offset_mean_m,
    offset_sd_m,
    speed_kn,
    length_m,
    beam_m,
    loading.draught_m,
    loading.air_draught_m,
    loading.wind_area_m2,
    loading.displacement_t,
    passages * loading.share as passages_per_year,
    miles * loading.share as miles_per_year
from loaded
