select casualty_id, target_id, target_kind, hour, probability, standard_error, earliest_h, median_h
from (select unnest(result.targets, max_depth := 2) from {{ ref('int_trajectory__casualties') }})
order by casualty_id, target_kind, target_id, hour
