select * from {{ result_rows(ref('int_trajectory__threat_call'), 'conditions') }}
