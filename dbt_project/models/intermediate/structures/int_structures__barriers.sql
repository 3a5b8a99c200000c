select variant, barrier_id, stop_share, geometry from {{ ref('stg_barriers') }}
union all by name
select variant, barrier_id, stop_share, geometry from {{ source('study', 'variant_barriers') }}
