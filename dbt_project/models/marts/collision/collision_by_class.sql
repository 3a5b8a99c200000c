with pairs as (
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__link_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__node_pairs') }}
    union all
    select hazard, party_no, other_party_no, frequency_per_year from {{ ref('int_collision__cell_sums') }}
    where cell_id is null
),

classes as (
    select distinct party_no, variant, struct_pack(ship_type, size_class) as class
    from {{ ref('int_collision__parties') }}
),

sums as (
    select
        one.variant,
        pairs.hazard,
        least(one.class, other.class) as first_class,
        greatest(one.class, other.class) as second_class,
        sum(pairs.frequency_per_year) as frequency_per_year
    from pairs
    inner join classes as one on pairs.party_no = one.party_no
    inner join classes as other on pairs.other_party_no = other.party_no
    group by all
)

select
    variant,
    hazard,
    first_class.ship_type,
    first_class.size_class,
    second_class.ship_type as other_ship_type,
    second_class.size_class as other_size_class,
    frequency_per_year,
    {{ return_period('frequency_per_year') }} as return_period_years
from sums
order by all
