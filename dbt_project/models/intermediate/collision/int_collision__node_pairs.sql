-- Ships that arrive on one arm follow each other, so they make no pair.
with movement_pairs as (
    select
        one.variant,
        node_no,
        one.from_link_id as link_id,
        one.from_direction as direction,
        other.from_link_id as other_link_id,
        other.from_direction as other_direction,
        one.share * other.share as share,
        case
            when one.to_arm_no = other.to_arm_no then 'merging'
            when one.to_arm_no = other.from_arm_no and other.to_arm_no = one.from_arm_no then 'bend'
            else 'crossing'
        end as hazard,
        -- Where one leaves by the arm that the other came on, they cross where their routes part.
        case
            when hazard = 'crossing' and one.to_arm_no = other.from_arm_no and other.to_arm_no is not null
                then {{ angle_between('one.from_course_deg', 'other.to_course_deg') }}
            when hazard = 'crossing' and other.to_arm_no = one.from_arm_no and one.to_arm_no is not null
                then {{ angle_between('one.to_course_deg', 'other.from_course_deg') }}
            else {{ angle_between('one.from_course_deg', 'other.from_course_deg') }}
        end as angle_deg
    from {{ ref('int_collision__movements') }} as one
    inner join {{ ref('int_collision__movements') }} as other using (node_no)
    where one.from_arm_no < other.from_arm_no
),

conflicts as (
    select
        variant,
        pairs.node_no,
        pairs.hazard,
        pairs.link_id,
        pairs.direction,
        pairs.other_link_id,
        pairs.other_direction,
        least(greatest(pairs.angle_deg, settings.min_angle_deg), 180 - settings.min_angle_deg) as held_angle_deg,
        sum(pairs.share * if(pairs.hazard = 'bend', settings.missed_turn_share, 1)) as share
    from movement_pairs as pairs
    inner join {{ settings('collision') }} as settings using (variant)
    where pairs.hazard != 'bend' or 180 - pairs.angle_deg >= settings.min_turn_deg
    group by all
),

-- Lanes of one class differ only in their offsets, which play no part here.
streams as (
    select
        variant,
        link_id,
        flows.direction,
        parties.hazard,
        parties.party_no,
        parties.causation,
        struct_pack(flows.speed_kn, flows.length_m, flows.beam_m) as ship,
        min(flows.flow_id) as flow_id,
        sum(flows.ships_per_year) as ships_per_year
    from {{ ref('int_traffic__flows') }} as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
    group by all
),

pairs as materialized (
    select
        conflicts.variant,
        conflicts.node_no,
        conflicts.hazard,
        conflicts.held_angle_deg as angle_deg,
        one.flow_id,
        other.flow_id as other_flow_id,
        one.party_no,
        other.party_no as other_party_no,
        conflicts.share * one.ships_per_year * other.ships_per_year
        * crossings_per_year(cos(radians(conflicts.held_angle_deg)), one.ship, other.ship) as candidates_per_year,
        sqrt(one.causation * other.causation) as causation
    from conflicts
    inner join streams as one using (variant, link_id, direction, hazard)
    inner join streams as other
        on
            (conflicts.variant, conflicts.other_link_id, conflicts.other_direction, conflicts.hazard)
            = (other.variant, other.link_id, other.direction, other.hazard)
)

select *, candidates_per_year * causation as frequency_per_year
from pairs
