select * from {{ result_rows(ref('int_trajectory__layout_call'), 'starts') }}
