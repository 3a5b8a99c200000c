with pairs as (
    select * from {{ ref('int_collision__link_pairs') }}
    union all by name
    select * from {{ ref('int_collision__node_pairs') }}
    union all by name
    select * from {{ ref('int_collision__cell_pairs') }}
)

-- The pairs run to many millions, so they are summed every way in one pass and never stored.
select
    hazard,
    coalesce(party_no, other_party_no) as party_no,
    class_no,
    other_class_no,
    node_no,
    variant_no,
    cell_id,
    sum(frequency_per_year) as frequency_per_year
from pairs
group by hazard, grouping sets (
    (pairs.party_no), (other_party_no), (class_no, other_class_no), (node_no, variant_no, cell_id)
)
