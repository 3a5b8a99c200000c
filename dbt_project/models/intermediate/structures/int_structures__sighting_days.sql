with days as (
    select
        tracks_batch_id,
        day,
        sum(point_count)::bigint as row_count,
        {{ digest('mmsi, day_draught_m, voyages') }} as ships_digest
    from {{ witnesses() }}
    group by all
),

squares as (
    select {{ digest('column_no, row_no, depth_m') }} as squares_digest
    from {{ ref('int_structures__shallow_squares') }}
    having count(*) > 0
)

select
    md5_number_lower(concat_ws('|', tracks_batch_id, ships_digest, squares_digest)) as batch_id,
    tracks_batch_id,
    day,
    row_count
from days, squares
