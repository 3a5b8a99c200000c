-- A ship whose voyage ends is taken to hold its course.
with movements as (
    select *, to_arm_no is null as is_ending, coalesce(to_course_deg, from_course_deg) as onward_deg
    from {{ ref('int_traffic__movements') }}
),

-- Only courses decide, so two lanes are the same on one link or on two.
movement_pairs as (
    select
        one.variant,
        node_no,
        one.flows_arm_no as arm_no,
        other.flows_arm_no as other_arm_no,
        {{ angle_between('one.from_course_deg', 'other.from_course_deg') }} as arrivals_deg,
        {{ angle_between('one.onward_deg', 'other.onward_deg') }} as departures_deg,
        {{ angle_between('one.onward_deg', 'other.from_course_deg') }} as one_leaving_deg,
        {{ angle_between('other.onward_deg', 'one.from_course_deg') }} as other_leaving_deg,
        -- Ships that arrive in line follow each other, so they make no pair.
        one.share * one.flows_factor * other.share * other.flows_factor
        * {{ apart('arrivals_deg', 'min_angle_deg') }} as pair_share,
        if(one.is_ending or other.is_ending, 0, 1 - {{ apart('departures_deg', 'min_angle_deg') }}) as merges,
        -- Whether each leaves the way that the other came. One that ends here does if the other does.
        1 - {{ apart('180 - one_leaving_deg', 'min_angle_deg') }} as one_heads_back,
        1 - {{ apart('180 - other_leaving_deg', 'min_angle_deg') }} as other_heads_back,
        greatest(one_heads_back, one.is_ending::int * other_heads_back) as one_back,
        greatest(other_heads_back, other.is_ending::int * one_heads_back) as other_back,
        settings.missed_turn_share * {{ turning('180 - arrivals_deg', 'min_turn_deg') }} as missed_share,
        settings.min_angle_deg
    from movements as one
    inner join movements as other using (node_no)
    inner join {{ settings('collision') }} as settings on one.variant = settings.variant
    where one.from_arm_no < other.from_arm_no
),

-- The five cases exclude each other. Where one leaves the way that the other came, they cross where their routes part.
cases as (
    select
        *,
        unnest(['bend', 'crossing', 'crossing', 'merging', 'crossing']) as hazard,
        unnest([true, true, true, true, false]) as shares_a_way,
        unnest([arrivals_deg, other_leaving_deg, one_leaving_deg, arrivals_deg, arrivals_deg]) as angle_deg,
        unnest([
            one_back * other_back * missed_share,
            one_back * (1 - other_back),
            other_back * (1 - one_back),
            (1 - one_back) * (1 - other_back) * merges,
            (1 - one_back) * (1 - other_back) * (1 - merges)
        ]) as case_share
    from movement_pairs
),

-- Lanes side by side on different links share no node where they turn, and are paired all the same.
legs as (
    select variant, link_id, leg, from_lon, from_lat, to_lon, to_lat from {{ ref('int_traffic__legs') }}
),

-- Their numbers are negative, so that a lane can stand in for an arm.
lanes as (
    select
        variant,
        -2 * part_no - (direction = 'forward')::int as lane_no,
        link_id, leg, from_share, to_share,
        direction = 'forward' as is_forward,
        sum(unscaled_ships_per_year order by flow_id) as ships_per_year,
        round({{ weighted_mean('offset_mean_m', 'unscaled_ships_per_year') }}, 3) as offset_mean_m
    from {{ ref('int_traffic__leg_flows') }}
    where unscaled_ships_per_year > 0
    group by all
),

arms as (
    select
        variant, min(arm_no) over (partition by node_no) as node_no, arm_no, lon, lat, link_id, leg, leg_share,
        is_ahead, own_gate_share
    from {{ ref('int_traffic__arms') }}
),

ways as (
    select variant, from_arm_no, to_arm_no, share, share_of_departures from movements where not is_ending
),

calls as (
    select
        variant,
        {
            'legs': legs.packed,
            'lanes': lanes.packed,
            'arms': arms.packed,
            'movements': ways.packed,
            'settings': settings.packed
        } as inputs
    from {{ rows_by('variant', 'ways') }} as ways
    inner join {{ rows_by('variant', 'legs') }} as legs using (variant)
    inner join {{ rows_by('variant', 'lanes') }} as lanes using (variant)
    inner join {{ rows_by('variant', 'arms') }} as arms using (variant)
    inner join {{ settings_by_variant('collision') }} as settings using (variant)
),

results as materialized ({{ once_per_distinct('pair_turns_with_lanes_beside', 'calls') }}),

cases_beside as materialized (
    select
        variant,
        node_no,
        hazard,
        angle_deg,
        true as shares_a_way,
        flows_arm_no as arm_no,
        other_lane_no as other_arm_no,
        share * flows_factor as pair_share,
        if(hazard = 'bend', missed_turn_share * {{ turning('180 - angle_deg', 'min_turn_deg') }}, 1) as case_share,
        min_angle_deg
    from {{ result_rows('results', 'pairs') }}
    inner join (select distinct variant, from_arm_no, node_no, flows_arm_no, flows_factor from movements)
        using (variant, from_arm_no)
    inner join {{ settings('collision') }} using (variant)
),

conflicts as (
    select
        variant,
        node_no,
        hazard,
        arm_no,
        other_arm_no,
        round(least(greatest(angle_deg, min_angle_deg), 180 - min_angle_deg), 6) as held_angle_deg,
        sum(pair_share * case_share) as share,
        sum(pair_share * case_share * shares_a_way::int) / sum(pair_share * case_share) as same_way_share
    from (from cases union all by name from cases_beside)
    where pair_share * case_share > 0
    group by all
),

gates as (
    select variant, arm_no, gate_direction as direction, unnest(part_nos) as part_no, link_id as own_link_id
    from {{ ref('int_traffic__arms') }}
    union
    select variant, other_arm_no, if(other_arm_no % 2 = 0, 'reverse', 'forward'), -other_arm_no // 2, null
    from cases_beside
),

-- Lanes of one class differ only in their offsets, which play no part here.
streams as (
    select
        gates.variant,
        arm_no,
        parties.hazard,
        -- Ships that are counted beyond a cut still come to the node by the arm's own link.
        coalesce(own.party_no, parties.party_no) as party_no,
        coalesce(own.causation, parties.causation) as causation,
        {{ crossing_ship('flows') }} as ship,
        {{ hours_keys('flows') }},
        min(flows.flow_id) as flow_id,
        sum(flows.ships_per_year) as ships_per_year
    from gates
    inner join {{ ref('int_traffic__leg_flows') }} as flows using (variant, part_no, direction)
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
    left join {{ ref('int_collision__parties') }} as own
        on
            (gates.variant, gates.own_link_id, flows.ship_type, flows.size_class, parties.hazard)
            = (own.variant, own.link_id, own.ship_type, own.size_class, own.hazard)
    group by all
),

pairs as materialized (
    select
        conflicts.variant,
        conflicts.node_no,
        conflicts.hazard,
        conflicts.held_angle_deg as angle_deg,
        conflicts.arm_no,
        conflicts.other_arm_no,
        conflicts.same_way_share,
        one.flow_id,
        other.flow_id as other_flow_id,
        one.party_no,
        other.party_no as other_party_no,
        {{ hours_factor() }} as hours_factor,
        conflicts.share * one.ships_per_year * other.ships_per_year * {{ hours_factor() }}
        * crossings_per_year(cos(radians(conflicts.held_angle_deg)), one.ship, other.ship) as candidates_per_year,
        sqrt(one.causation * other.causation) as causation
    from conflicts
    inner join streams as one using (variant, arm_no, hazard)
    inner join streams as other
        on (conflicts.variant, conflicts.other_arm_no, conflicts.hazard) = (other.variant, other.arm_no, other.hazard)
    {{ hours_joins() }}
)

select *, candidates_per_year * causation as frequency_per_year
from pairs
