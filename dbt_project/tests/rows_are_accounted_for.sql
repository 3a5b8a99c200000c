select input, file
from {{ ref('input_quality') }}
where not coalesce(rows_read = rows_kept + rows_set_aside and rows_kept >= 0, false)
