select
    unnest(variants) as variant,
    variants[1] as simulation_variant,
    result.effort[1].trajectory_count as trajectory_count,
    result.effort[1].followed_count as followed_count
from {{ ref('int_trajectory__threat_call') }}
