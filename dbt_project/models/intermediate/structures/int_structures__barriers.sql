select variant, barrier_id, stop_share, geometry from {{ lake('barriers') }}
union all by name
select variant, barrier_id, stop_share, geometry from {{ source('study', 'variant_barriers') }}
