select casualty_id, target_id, target_kind, hour, probability, standard_error, earliest_h, median_h
from {{ ref('int_trajectory__casualty_targets') }}
order by casualty_id, target_kind, target_id, hour
