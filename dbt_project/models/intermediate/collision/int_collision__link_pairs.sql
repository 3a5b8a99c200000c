-- Six standard deviations leave out a billionth of a lane. With AIS, these pairs predict its encounters too, at
-- the distance of any variant.
with reaches as (
    select
        variant, link_id, leg,
        max(abs(offset_mean_m) + 6 * offset_sd_m + beam_m) + if(
            variant in (select variant from {{ source('study', 'variant_files') }} where input = 'ais'),
            (select max(distance_nm) from {{ settings('encounters') }}) * {{ metres_per_nm() }} / 2,
            0
        ) as reach_m
    from {{ ref('int_traffic__leg_flows') }}
    group by variant, link_id, leg
),

legs as (
    select variant, link_id, leg, from_lon, from_lat, to_lon, to_lat, reach_m
    from {{ ref('int_traffic__legs') }}
    inner join reaches using (variant, link_id, leg)
),

arms as (
    select variant, min(arm_no) over (partition by node_no) as node_no, link_id, leg, is_ahead
    from {{ ref('int_traffic__arms') }}
    semi join reaches using (variant, link_id, leg)
),

calls as (
    select variant, {'legs': legs.packed, 'arms': arms.packed, 'settings': settings.packed} as inputs
    from {{ rows_by('variant', 'legs') }} as legs
    inner join {{ settings_by_variant('collision') }} as settings using (variant)
    left join {{ rows_by('variant', 'arms') }} as arms using (variant)
),

results as materialized ({{ once_per_distinct('find_side_by_side', 'calls') }}),

-- A leg runs beside itself, with no gap.
abeam as (
    select *, false as is_own from {{ result_rows('results', 'stretches') }}
    union all by name
    select
        variant,
        link_id,
        leg,
        ways.direction,
        link_id as other_link_id,
        leg as other_leg,
        other_ways.direction as other_direction,
        ways.direction != other_ways.direction as is_opposed,
        length_m,
        0 as from_share,
        1 as to_share,
        0 as other_from_share,
        1 as other_to_share,
        0 as from_gap_m,
        0 as to_gap_m,
        1 as share,
        true as is_own
    from {{ ref('int_traffic__legs') }}
    cross join (values ('forward'), ('reverse')) as ways (direction)
    cross join (values ('forward'), ('reverse')) as other_ways (direction)
),

parts as (
    select distinct variant, link_id, leg, part_no, from_share, to_share from {{ ref('int_traffic__leg_flows') }}
),

-- Where each two parts are abeam, from 0 to 1 along the stretch on which their legs are.
overlaps_of_parts as (
    select
        abeam.*,
        one.part_no,
        other.part_no as other_part_no,
        {% for part, prefix in [('one', ''), ('other', 'other_')] %}
            [
                (bound - abeam.{{ prefix }}from_share) / (abeam.{{ prefix }}to_share - abeam.{{ prefix }}from_share)
                for bound in [{{ part }}.from_share, {{ part }}.to_share]
            ] as {{ part }}_bounds,
        {% endfor %}
        greatest(list_min(one_bounds), list_min(other_bounds), 0) as begins,
        least(list_max(one_bounds), list_max(other_bounds), 1) as ends
    from abeam
    inner join parts as one using (variant, link_id, leg)
    inner join parts as other
        on (abeam.variant, abeam.other_link_id, abeam.other_leg) = (other.variant, other.link_id, other.leg)
),

stretches as (
    select * replace (
        length_m * (ends - begins) as length_m,
        from_gap_m + (to_gap_m - from_gap_m) * begins as from_gap_m,
        from_gap_m + (to_gap_m - from_gap_m) * ends as to_gap_m
    )
    from overlaps_of_parts
    where ends - begins > 1e-8
),

flows as (
    select
        variant,
        flows.part_no,
        flows.flow_id,
        flows.direction,
        flows.ships_per_year,
        parties.hazard,
        parties.hazard = 'head_on' as is_opposed,
        parties.party_no,
        parties.causation,
        {{ hours_keys('flows') }},
        (parties.party_no, flows.origin, flows.observed_link_id) as fleet,
        if(parties.hazard = 'head_on', flows.self_meeting_share, flows.self_overtaking_share) as self_share,
        {{ speeds_made_good('flows') }} as speeds,
        struct_pack(flows.offset_mean_m, flows.offset_sd_m, is_uniform := flows.offset_shape = 'uniform', flows.beam_m)
            as lane
    from {{ ref('int_traffic__leg_flows') }} as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
    where parties.hazard in ('head_on', 'overtaking')
),

pairs as materialized (
    select
        stretches.variant,
        stretches.link_id,
        stretches.other_link_id,
        stretches.part_no,
        one.hazard,
        one.flow_id,
        other.flow_id as other_flow_id,
        one.party_no,
        other.party_no as other_party_no,
        stretches.from_gap_m,
        stretches.to_gap_m,
        {{ hours_factor() }} as hours_factor,
        -- The N ships of one flow make N² / 2 pairs, and none meets itself.
        one.ships_per_year * other.ships_per_year * {{ hours_factor() }}
        * if(is_own and (one.flow_id, one.part_no) = (other.flow_id, other.part_no), 0.5, share)
        * if(is_own and one.fleet is not distinct from other.fleet, 1 - least(one.self_share, other.self_share), 1)
        * if(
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
    inner join flows as one using (variant, part_no, direction, is_opposed)
    inner join flows as other
        on
            (stretches.variant, stretches.other_part_no, stretches.other_direction, stretches.is_opposed)
            = (other.variant, other.part_no, other.direction, other.is_opposed)
    {{ hours_joins() }}
    where (one.flow_id, one.part_no) <= (other.flow_id, other.part_no) or not is_own
)

select *, passings_per_year * overlap_probability * causation as frequency_per_year
from pairs
