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

leg_ends as (
    select
        variant,
        link_id,
        leg,
        row_number() over (partition by variant order by link_id, leg) as leg_no,
        from_lon,
        from_lat,
        to_lon,
        to_lat
    from legs
),

ends as (
    select * exclude (link_id, leg) from leg_ends
),

obstacles as (
    select variant, obstacle_no, keeps_clear, lon, lat, diameter_m, length_m, width_m, heading_deg, geometry
    from {{ ref('int_contact__targets') }}
    where keeps_clear
),

calls as (
    select
        variant,
        {
            'legs': ends.packed,
            'objects': obstacles.packed,
            'passing_distance_m': contact.min_passing_distance_nm * {{ metres_per_nm() }}
        } as inputs
    from {{ rows_by('variant', 'ends') }} as ends
    inner join {{ rows_by('variant', 'obstacles') }} as obstacles using (variant)
    inner join {{ settings('contact') }} as contact using (variant)
),

results as materialized ({{ once_per_distinct('passing_gaps', 'calls') }}),

gaps as (
    select variant, link_id, leg, flatten(list([port_m, starboard_m] order by port_m)) as gaps_m
    from {{ result_rows('results', 'gaps') }}
    inner join leg_ends using (variant, leg_no)
    group by all
),

sailed as (
    select *, direction = 'forward' as is_forward from {{ ref('int_traffic__flows') }}
)

select
    variant,
    link_id,
    flows.flow_id,
    leg,
    flows.ship_type,
    flows.size_class,
    if(is_forward, legs.from_lon, legs.to_lon) as from_lon,
    if(is_forward, legs.from_lat, legs.to_lat) as from_lat,
    if(is_forward, legs.to_lon, legs.from_lon) as to_lon,
    if(is_forward, legs.to_lat, legs.from_lat) as to_lat,
    flows.offset_mean_m,
    flows.offset_sd_m,
    flows.offset_shape = 'uniform' as is_uniform,
    flows.unscaled_ships_per_year as unscaled_passages_per_year,
    flows.speed_kn,
    flows.length_m,
    flows.beam_m,
    flows.loadings,
    turns.turn_share::double as turn_share,
    if(is_forward, legs.extension_to_m, legs.extension_from_m) as extension_m,
    coalesce(if(is_forward, gaps.gaps_m, [-edge_m for edge_m in list_reverse(gaps.gaps_m)]), []) as gaps_m
from sailed as flows
inner join legs using (variant, link_id)
inner join turns using (variant, link_id, leg, direction)
left join gaps using (variant, link_id, leg)
