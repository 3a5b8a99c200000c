-- Six standard deviations leave out a billionth of a lane.
with reaches as (
    select variant, link_id, max(abs(offset_mean_m) + 6 * offset_sd_m + beam_m) as reach_m
    from {{ ref('int_traffic__flows') }}
    group by all
),

legs as (
    select variant, link_id, leg, from_lon, from_lat, to_lon, to_lat, reach_m
    from {{ ref('int_traffic__legs') }}
    inner join reaches using (variant, link_id)
),

arms as (
    select variant, min(arm_no) over (partition by node_no) as node_no, link_id, leg, is_ahead
    from {{ ref('int_traffic__arms') }}
    semi join reaches using (variant, link_id)
),

calls as (
    select variant, {'legs': legs.packed, 'arms': arms.packed, 'settings': settings.packed} as inputs
    from {{ rows_by('variant', 'legs') }} as legs
    inner join {{ settings_by_variant('collision') }} as settings using (variant)
    left join {{ rows_by('variant', 'arms') }} as arms using (variant)
),

results as materialized ({{ once_per_distinct('find_side_by_side', 'calls') }}),

-- A link runs beside itself, with no gap.
stretches as (
    select *, false as is_own from {{ result_rows('results', 'stretches') }}
    union all by name
    select
        variant,
        link_id,
        ways.direction,
        link_id as other_link_id,
        other_ways.direction as other_direction,
        ways.direction != other_ways.direction as is_opposed,
        sum(length_m) as length_m,
        0 as from_gap_m,
        0 as to_gap_m,
        1 as share,
        true as is_own
    from {{ ref('int_traffic__legs') }}
    cross join (values ('forward'), ('reverse')) as ways (direction)
    cross join (values ('forward'), ('reverse')) as other_ways (direction)
    group by all
),

flows as (
    select
        variant,
        link_id,
        flows.flow_id,
        flows.direction,
        flows.ships_per_year,
        parties.hazard,
        parties.hazard = 'head_on' as is_opposed,
        parties.party_no,
        parties.causation,
        {'speed_kn': flows.speed_kn, 'speed_sd_kn': coalesce(flows.speed_sd_kn, 0)} as speeds,
        struct_pack(flows.offset_mean_m, flows.offset_sd_m, is_uniform := flows.offset_shape = 'uniform', flows.beam_m)
            as lane
    from {{ ref('int_traffic__flows') }} as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
    where parties.hazard in ('head_on', 'overtaking')
),

pairs as materialized (
    select
        stretches.variant,
        stretches.link_id,
        stretches.other_link_id,
        one.hazard,
        one.flow_id,
        other.flow_id as other_flow_id,
        one.party_no,
        other.party_no as other_party_no,
        stretches.from_gap_m,
        stretches.to_gap_m,
        -- The N ships of one flow make N² / 2 pairs.
        one.ships_per_year * other.ships_per_year * if(is_own and one.flow_id = other.flow_id, 0.5, share) * if(
            stretches.is_opposed,
            meetings_per_year(stretches.length_m, one.speeds, other.speeds),
            overtakings_per_year(stretches.length_m, one.speeds, other.speeds)
        ) as passings_per_year,
        mean_hull_overlap_probability(
            one.lane,
            struct_update(other.lane, offset_mean_m := if(stretches.is_opposed, -1, 1) * other.lane.offset_mean_m),
            stretches.from_gap_m,
            stretches.to_gap_m
        ) as overlap_probability,
        sqrt(one.causation * other.causation) as causation
    from stretches
    inner join flows as one using (variant, link_id, direction, is_opposed)
    inner join flows as other
        on
            (stretches.variant, stretches.other_link_id, stretches.other_direction, stretches.is_opposed)
            = (other.variant, other.link_id, other.direction, other.is_opposed)
    where one.flow_id <= other.flow_id or not is_own
)

select *, passings_per_year * overlap_probability * causation as frequency_per_year
from pairs
