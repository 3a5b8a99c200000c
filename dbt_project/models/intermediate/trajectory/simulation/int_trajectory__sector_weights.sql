with sums as (
    select
        variant,
        wind_farm_id,
        ring,
        octant,
        start_id,
        ship_id,
        sum(weight) as weight,
        sum(weight * p_activity) as activity_weight
    from {{ ref('int_trajectory__cell_weights') }}
    inner join {{ ref('int_trajectory__cell_farms') }} using (variant, cell_id)
    group by all
)

select *, weight / sum(weight) over (partition by variant, wind_farm_id, ring, octant) as mean_weight
from sums
