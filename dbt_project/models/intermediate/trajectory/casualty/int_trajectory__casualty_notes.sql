select unnest(result.notes, max_depth := 2) from {{ ref('int_trajectory__casualty_call') }}
