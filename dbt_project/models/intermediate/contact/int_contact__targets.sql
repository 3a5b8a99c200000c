with targets as (
    select
        *,
        false as is_from_grid,
        -- The passing distance holds for farms, turbines and platforms, and never for a pier or a bridge.
        clearance_m is null
        and not regexp_matches(coalesce(kind, ''), 'pier|bridge|span', 'i')
        and (
            geometry is null
            or wind_farm_id is not null
            or regexp_matches(coalesce(kind, ''), 'platform|turbine|station', 'i')
        ) as keeps_clear,
        'drift' as drift_hazard,
        'ram' as ram_hazard
    from {{ ref('int_structures__objects') }}
    union all by name
    select *, false as keeps_clear, 'drift_grounding' as drift_hazard, 'powered_grounding' as ram_hazard
    from {{ ref('int_structures__seabed') }}
)

select
    dense_rank() over (partition by variant order by object_id, shoal_id)::int as target_no,
    dense_rank() over (partition by variant order by wind_farm_id, if(wind_farm_id is null, object_id, null))::int
        as obstacle_no,
    {{ subject_columns('wind_farm_id', 'object_id') }},
    *
from targets
