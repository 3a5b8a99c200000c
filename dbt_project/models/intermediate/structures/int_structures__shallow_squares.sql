with shoals as (
    select distinct depth_m, geometry
    from {{ ref('int_structures__shoals') }}
    where exists (from {{ ref('int_ais__days') }})
),

found as materialized (
    select shallow_squares({'shoals': {{ rows_of('from shoals') }}, 'side_deg': {{ shallow_square_deg() }}}) as result
)

select unnest(result.squares, max_depth := 2) from found
