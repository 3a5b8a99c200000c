with paths as (
    select 'start' as origin, * from {{ result_rows(ref('int_trajectory__replays'), 'paths') }}
    union all by name
    select 'casualty' as origin, 'base' as variant, unnest(result.paths, max_depth := 2)
    from {{ ref('int_trajectory__casualties') }}
)

select variant, origin, origin_id, path_no, enters_farm, lon, lat, geometry
from paths
order by variant, origin, origin_id, path_no
