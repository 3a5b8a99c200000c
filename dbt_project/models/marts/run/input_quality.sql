with files as (
    select
        files.*,
        tallies.reported_speed_ratio,
        coalesce(tallies.duplicate_count + tallies.jump_count + tallies.outside_area_count, 0) as cleaned_away,
        map_entries(files.set_aside) || [
            {'key': 'duplicate', 'value': tallies.duplicate_count},
            {'key': 'jump', 'value': tallies.jump_count},
            {'key': 'outside_area', 'value': tallies.outside_area_count}
        ] as entries
    from {{ source('study', 'files') }} as files
    left join {{ ref('int_ais__file_tallies') }} as tallies using (file_id)
),

reasons as (
    select file_id, entry.key as reason, sum(entry.value)::bigint as row_count
    from (select file_id, unnest(entries) as entry from files)
    where entry.value > 0
    group by all
),

by_reason as (
    select
        file_id,
        sum(row_count)::bigint as rows_set_aside,
        json_group_object(reason, row_count)::varchar as reasons
    from (select * from reasons order by reason)
    group by file_id
)

select
    files.input,
    files.file,
    files.format,
    files.rows_read,
    files.rows_kept - files.cleaned_away as rows_kept,
    coalesce(by_reason.rows_set_aside, 0) as rows_set_aside,
    coalesce(by_reason.reasons, '{}') as reasons,
    files.first_time::timestamp as first_time,
    files.last_time::timestamp as last_time,
    files.file_id
from files
left join by_reason using (file_id)
order by files.input, files.file
