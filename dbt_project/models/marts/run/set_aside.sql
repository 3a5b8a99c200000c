with rows as (
    select file_id, line, reason, detail from {{ ref('stg_set_aside') }}
    union all
    select file_id, line, 'jump', 'too far from the positions around it' from {{ ref('int_ais__jumps') }}
)

select files.input, files.file, rows.line, rows.reason, rows.detail
from rows
inner join {{ source('study', 'files') }} as files using (file_id)
order by all
