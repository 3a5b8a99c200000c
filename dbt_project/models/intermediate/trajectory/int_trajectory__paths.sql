select 'start' as origin, * from {{ result_rows(ref('int_trajectory__replay_call'), 'paths') }}
union all by name
select 'casualty' as origin, 'base' as variant, unnest(result.paths, max_depth := 2)
from {{ ref('int_trajectory__casualty_call') }}
