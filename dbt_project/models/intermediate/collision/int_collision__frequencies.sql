with pairs as (
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__link_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__node_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__cell_sums') }}
    where cell_id is null
),

halves as (
    select hazard, unnest([party_no, other_party_no]) as party_no, frequency_per_year / 2 as frequency_per_year
    from pairs
)

select
    parties.variant,
    hazard,
    parties.link_id,
    parties.ship_type,
    parties.size_class,
    sum(halves.frequency_per_year) as frequency_per_year
from halves
inner join {{ ref('int_collision__parties') }} as parties using (party_no, hazard)
group by all
