{{ config(materialized='ephemeral') }}

with links as (
    select variant, link_id, sum(length_m) as link_length_m
    from {{ ref('int_traffic__legs') }}
    group by all
),

flows as (
    select
        parties.*,
        links.link_length_m,
        flows.flow_id,
        flows.direction,
        flows.ships_per_year,
        flows.speed_kn,
        coalesce(flows.speed_sd_kn, 0) as speed_sd_kn,
        flows.beam_m,
        if(flows.direction = 'forward', 1, -1) * flows.offset_mean_m as offset_m,
        flows.offset_sd_m,
        flows.offset_shape = 'uniform' as is_uniform
    from {{ ref('int_traffic__flows') }} as flows
    inner join {{ ref('int_collision__parties') }} as parties using (variant, link_id, ship_type, size_class)
    inner join links using (variant, link_id)
)

select
    if(one.direction = other.direction, 'overtaking', 'head_on') as hazard,
    {{ pair_parties() }},
    one.ships_per_year * other.ships_per_year * if(one.flow_id = other.flow_id, 0.5, 1)
    * if(
        one.direction = other.direction,
        overtakings_per_year(one.link_length_m, one.speed_kn, one.speed_sd_kn, other.speed_kn, other.speed_sd_kn),
        meetings_per_year(one.link_length_m, one.speed_kn, other.speed_kn)
    )
    * hull_overlap_probability(
        one.offset_m - other.offset_m, (one.beam_m + other.beam_m) / 2,
        one.offset_sd_m, one.is_uniform, other.offset_sd_m, other.is_uniform
    )
    * {{ pair_causation('hazard', ['head_on', 'overtaking']) }} as frequency_per_year
from flows as one
inner join flows as other using (variant, link_id)
where one.flow_id <= other.flow_id
