with links as (
    select variant, link_id, sum(length_m) as length_m
    from {{ ref('int_traffic__legs') }}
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
        parties.party_no,
        parties.causation,
        {'speed_kn': flows.speed_kn, 'speed_sd_kn': coalesce(flows.speed_sd_kn, 0)} as speeds,
        {
            'offset_mean_m': if(flows.direction = 'forward', 1, -1) * flows.offset_mean_m,
            'offset_sd_m': flows.offset_sd_m,
            'is_uniform': flows.offset_shape = 'uniform',
            'beam_m': flows.beam_m
        } as lane
    from {{ ref('int_traffic__flows') }} as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
),

pairs as materialized (
    select
        variant,
        link_id,
        hazard,
        one.flow_id,
        other.flow_id as other_flow_id,
        one.party_no,
        other.party_no as other_party_no,
        -- The N ships of one flow make N² / 2 pairs.
        one.ships_per_year * other.ships_per_year * if(one.flow_id = other.flow_id, 0.5, 1) * if(
            hazard = 'overtaking',
            overtakings_per_year(links.length_m, one.speeds, other.speeds),
            meetings_per_year(links.length_m, one.speeds, other.speeds)
        ) as passings_per_year,
        hull_overlap_probability(one.lane, other.lane) as overlap_probability,
        sqrt(one.causation * other.causation) as causation
    from flows as one
    inner join flows as other using (variant, link_id, hazard)
    inner join links using (variant, link_id)
    where one.flow_id <= other.flow_id and hazard = if(one.direction = other.direction, 'overtaking', 'head_on')
)

select *, passings_per_year * overlap_probability * causation as frequency_per_year
from pairs
