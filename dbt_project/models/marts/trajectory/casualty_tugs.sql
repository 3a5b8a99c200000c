select casualty_id, target_id, target_kind, tug_id, can_hold, arrival_h, in_time_share
from {{ ref('int_trajectory__casualty_tugs') }}
order by casualty_id, target_kind, target_id, tug_id
