{{ config(materialized='ephemeral') }}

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

-- Lanes of one class differ only in their offsets, which play no part here.
streams as materialized (
    select
        parties.*,
        flows.direction,
        dense_rank() over (order by variant, link_id, flows.direction)::int as stream_no,
        flows.speed_kn,
        flows.length_m,
        flows.beam_m,
        flows.ships_per_year
    from (
        select
            variant, link_id, direction, ship_type, size_class, speed_kn, length_m, beam_m,
            sum(ships_per_year) as ships_per_year
        from {{ ref('int_traffic__flows') }}
        group by all
    ) as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
),

numbers as (
    select distinct variant, link_id, direction, stream_no from streams
),

conflicts as materialized (
    select
        pairs.node_no,
        pairs.hazard,
        one.stream_no,
        other.stream_no as other_stream_no,
        cos(radians(least(greatest(angle_deg, settings.min_angle_deg), 180 - settings.min_angle_deg))) as cosine,
        sum(pairs.share * if(pairs.hazard = 'bend', settings.missed_turn_share, 1)) as share
    from movement_pairs as pairs
    inner join {{ settings('collision') }} as settings using (variant)
    inner join numbers as one using (variant, link_id, direction)
    inner join numbers as other
        on (pairs.variant, pairs.other_link_id, pairs.other_direction) = (other.variant, other.link_id, other.direction)
    where pairs.hazard != 'bend' or 180 - pairs.angle_deg >= settings.min_turn_deg
    group by all
)

select
    conflicts.hazard,
    conflicts.node_no,
    {{ pair_parties() }},
    conflicts.share * one.ships_per_year * other.ships_per_year
    * crossings_per_year(conflicts.cosine, {{ pair_hulls() }})
    * {{ pair_causation('conflicts.hazard', ['crossing', 'merging', 'bend']) }} as frequency_per_year
from conflicts
inner join streams as one on conflicts.stream_no = one.stream_no
inner join streams as other on conflicts.other_stream_no = other.stream_no
