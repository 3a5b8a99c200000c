select unnest(result.targets, max_depth := 2) from {{ ref('int_trajectory__casualty_call') }}
