select variant, start_id, ship_id, varied, level, label, probability, sqrt(variance) as standard_error
from {{ result_rows(ref('int_trajectory__replays'), 'convergence') }}
order by variant, start_id, varied, level, label
