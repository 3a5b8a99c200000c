select
    links_variant,
    sum(length_estimated_hours_per_year) / sum(hours_per_year) as length_estimated_share,
    sum(tonnage_estimated_hours_per_year) / sum(hours_per_year) as tonnage_estimated_share,
    sum(if(ship_type = 'unknown', hours_per_year, 0)) / sum(hours_per_year) as unknown_type_share
from {{ ref('int_ais__cell_hours') }}
where is_under_way
group by links_variant
