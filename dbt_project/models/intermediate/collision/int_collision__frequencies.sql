select
    parties.variant,
    sums.hazard,
    parties.link_id,
    parties.ship_type,
    parties.size_class,
    sum(sums.frequency_per_year) / 2 as frequency_per_year
from {{ ref('int_collision__sums') }} as sums
inner join {{ ref('int_collision__parties') }} as parties using (party_no)
group by all
