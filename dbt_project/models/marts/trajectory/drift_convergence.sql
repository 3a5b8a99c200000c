select variant, start_id, ship_id, varied, level, label, probability, sqrt(variance) as standard_error
from {{ ref('int_trajectory__convergence') }}
order by variant, start_id, varied, level, label
