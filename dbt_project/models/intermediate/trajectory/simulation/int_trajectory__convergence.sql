select * from {{ result_rows(ref('int_trajectory__replay_call'), 'convergence') }}
