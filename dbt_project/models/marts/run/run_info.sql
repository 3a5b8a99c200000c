select
    run.run_id,
    run.run_at::timestamp as run_at,
    run.study,
    run.made_up,
    run.searoom_version,
    run.format_version::int as format_version,
    run.inputs_fingerprint,
    run.settings_fingerprint,
    area.west,
    area.south,
    area.east,
    area.north
from {{ source('study', 'run') }} as run, {{ ref('stg_area') }} as area
