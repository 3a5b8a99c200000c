with found as (
    select days.tracks_variant, days.file_ids, unnest(tracks.jumps, recursive := true)
    from {{ ref('int_ais__tracks') }} as tracks
    inner join {{ ref('int_ais__days') }} as days using (batch_id)
)

select found.file_ids[found.file_no] as file_id, found.line
from found
semi join {{ ref('int_ais__file_tallies') }} as files
    on found.tracks_variant = files.tracks_variant and found.file_ids[found.file_no] = files.file_id
