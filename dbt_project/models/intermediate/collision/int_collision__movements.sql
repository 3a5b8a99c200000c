with arms as (
    select * from {{ ref('int_collision__arms') }}
),

ways as (
    select
        arrival.variant,
        node_no,
        arrival,
        departure,
        -- One link that runs through, or one that was only cut in two here: straight on, with the same traffic.
        arrival.passage_no = departure.passage_no or (
            180 - {{ angle_between('arrival.bearing_deg', 'departure.bearing_deg') }} < settings.min_turn_deg
            and abs(arrival.arriving_per_year - departure.leaving_per_year) <= 1e-6 * arrival.arriving_per_year
            and abs(arrival.leaving_per_year - departure.arriving_per_year) <= 1e-6 * arrival.leaving_per_year
        ) as is_straight_on
    from arms as arrival
    inner join arms as departure using (node_no)
    inner join {{ settings('collision') }} as settings on arrival.variant = settings.variant
    where arrival.arm_no != departure.arm_no
),

sorted as (
    select
        *,
        not bool_or(is_straight_on) over (partition by arrival.arm_no) as from_ends_here,
        not bool_or(is_straight_on) over (partition by departure.arm_no) as to_starts_here
    from ways
    qualify arrival.arriving_per_year > 0 and departure.leaving_per_year > 0
),

-- Routes that end at a node feed those that start there. Where there are none, they join the through routes.
by_flow as (
    select
        *,
        is_straight_on
        or (from_ends_here and to_starts_here)
        or (from_ends_here and not bool_or(to_starts_here) over (partition by arrival.arm_no))
        or (to_starts_here and not bool_or(from_ends_here) over (partition by departure.arm_no)) as is_likely
    from sorted
),

observed_flows as (
    select links_variant, link_id, direction, sum(ships_per_year) as ships_per_year
    from {{ ref('int_ais__flows') }}
    group by all
),

observed as (
    select
        by_flow.*,
        -- Ships that stay on their leg make no turn, so they are those that remain.
        if(
            (arrival.link_id, arrival.leg) = (departure.link_id, departure.leg),
            greatest(observed_flows.ships_per_year - coalesce(sum(turns.ships_per_year) over from_arm, 0), 0),
            coalesce(turns.ships_per_year, 0)
        ) as observed_per_year,
        count(turns.ships_per_year) over from_arm > 0
        or (not from_ends_here and observed_flows.links_variant is not null) as has_tracks
    from by_flow
    inner join {{ ref('stg_variants') }} as variants using (variant)
    left join {{ ref('int_ais__turns') }} as turns
        on
            variants.links_variant = turns.links_variant
            and (arrival.link_id, arrival.leg, arrival.arriving_direction)
            = (turns.from_link_id, turns.from_leg, turns.from_direction)
            and (departure.link_id, departure.leg) = (turns.to_link_id, turns.to_leg)
            and departure.arriving_direction != turns.to_direction
    left join observed_flows
        on
            (variants.links_variant, arrival.link_id, arrival.arriving_direction)
            = (observed_flows.links_variant, observed_flows.link_id, observed_flows.direction)
    window from_arm as (partition by arrival.arm_no)
),

given as (
    select variant, from_link_id, to_link_id, sum(share) as share
    from {{ ref('stg_turns') }}
    group by all
),

weighted as (
    select
        observed.variant,
        arrival.arm_no as from_arm_no,
        departure.arm_no as to_arm_no,
        given.share * departure.leaving_per_year
        / sum(departure.leaving_per_year) over (partition by arrival.arm_no, departure.link_id) as given_share,
        has_tracks and sum(observed_per_year) over (partition by arrival.arm_no) > 0 as is_from_ais,
        case
            when given.share is not null then 0
            when is_from_ais then observed_per_year
            else if(is_likely, departure.leaving_per_year, 0)
        end as weight
    from observed
    left join given
        on
            (observed.variant, arrival.link_id, departure.link_id)
            = (given.variant, given.from_link_id, given.to_link_id)
),

shares as (
    select
        from_arm_no,
        to_arm_no,
        coalesce(
            given_share / greatest(sum(given_share) over from_arm, 1),
            greatest(1 - coalesce(sum(given_share) over from_arm, 0), 0)
            * weight / nullif(sum(weight) over from_arm, 0),
            0
        ) as share,
        case when given_share is not null then 'turns' when is_from_ais then 'ais' else 'flows' end as origin
    from weighted
    window from_arm as (partition by from_arm_no)
),

with_voyage_ends as (
    select * from shares
    union all
    select arms.arm_no, null, 1 - coalesce(sum(shares.share), 0), 'flows'
    from arms
    left join shares on arms.arm_no = shares.from_arm_no
    where arms.arriving_per_year > 0
    group by arms.arm_no
)

select
    arrival.variant,
    arrival.node_no,
    movements.*,
    arrival.link_id as from_link_id,
    arrival.arriving_direction as from_direction,
    departure.link_id as to_link_id,
    {{ wrap_deg('arrival.bearing_deg + 180') }} as from_course_deg,
    departure.bearing_deg as to_course_deg
from with_voyage_ends as movements
inner join arms as arrival on movements.from_arm_no = arrival.arm_no
left join arms as departure on movements.to_arm_no = departure.arm_no
where movements.share > 1e-9
