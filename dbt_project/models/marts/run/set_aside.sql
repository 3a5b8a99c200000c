with jumps as (
    select file_ids[file_no] as file_id, line
    from (
        select days.tracks_variant, days.file_ids, unnest(tracks.jumps, recursive := true)
        from {{ ref('int_ais__tracks') }} as tracks
        inner join {{ ref('int_ais__days') }} as days using (batch_id)
    ) as found
    semi join {{ ref('int_ais__file_tallies') }} as files
        on found.tracks_variant = files.tracks_variant and found.file_ids[found.file_no] = files.file_id
),

rows as (
    select file_id, line, reason, detail from {{ source('lake', 'set_aside') }}
    union all
    select file_id, line, 'jump', 'too far from the positions around it' from jumps
)

select files.input, files.file, rows.line, rows.reason, rows.detail
from rows
inner join {{ source('study', 'files') }} as files using (file_id)
order by all
