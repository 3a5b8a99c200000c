with seen as (
    select * from {{ ref('int_structures__day_sightings') }} where witness_no is not null
)

select lon, lat, unnest({{ deepest_two() }}, max_depth := 2) from seen group by lon, lat
