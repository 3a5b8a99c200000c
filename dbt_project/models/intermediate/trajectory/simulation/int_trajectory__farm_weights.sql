with sums as (
    select variant, wind_farm_id, start_id, ship_id, sum(weight) as weight, sum(activity_weight) as activity_weight
    from {{ ref('int_trajectory__sector_weights') }}
    group by all
)

select *, weight / sum(weight) over (partition by variant, wind_farm_id) as mean_weight
from sums
