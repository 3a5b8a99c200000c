with classes as (
    select distinct variant, class_no, link_id from {{ ref('int_traffic__streams') }}
),

accidents as (
    select variant, link_id, hazard, frequency_per_year
    from {{ ref('int_contact__by_class') }}
    inner join classes using (variant, class_no)
    union all
    select variant, link_id, hazard, frequency_per_year from {{ ref('int_collision__frequencies') }}
),

found as (
    select variant, link_id, hazard, sum(frequency_per_year) as frequency_per_year from accidents group by all
),

links as (
    select variant, link_id from {{ ref('int_traffic__legs') }}
    union
    select variant, {{ off_route() }} from {{ ref('int_traffic__off_route') }}
)

select variant, link_id, hazard, coalesce(found.frequency_per_year, 0) as frequency_per_year
from links
inner join {{ ref('int_risk__modelled') }} using (variant)
left join found using (variant, link_id, hazard)
