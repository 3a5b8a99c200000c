with maps as (
    select variant, count(p_activity) > 0 as has_activity
    from {{ ref('int_trajectory__weights') }}
    group by variant
),

edges as (
    select variant, max(probability) as probability
    from {{ map_layout('start_farms') }} as starts
    inner join {{ map_result('probabilities') }} using (variant, start_id, wind_farm_id)
    where not is_listed
    group by variant
)

select
    variant,
    'threat_map_without_activity' as code,
    'No traffic counts in P_activity, so the threat map shows P_drift alone. '
    || 'Give ais or traffic, or widen trajectory.activity_ship_types and activity_min_length_m.' as message
from maps
where not has_activity

union all

select
    variant,
    'threat_map_cut_short',
    format(
        'A ship from beyond trajectory.range_km still enters a farm in {:.0f} % of its drifts. Raise it to map all the threat.',
        100 * probability
    )
from edges
where probability > 0.05

union all

select
    unnest(variants),
    'threat_map_without_starts',
    'The threat map is empty: no traffic or fairway lies within trajectory.range_km of a farm. Give start_points, or raise it.'
from {{ ref('int_trajectory__layouts') }}
where len(result.starts) = 0 and variants[1] in (select variant from {{ ref('int_traffic__cell_hours') }})

union all

select distinct
    variant,
    'replay_without_recorded_current',
    'The record of the current covers under half of the hindcast, or is a tide table, so the replay uses its mean cycle.'
from {{ result_rows(ref('int_trajectory__replays'), 'replays') }}
where current_source = 'climate'

union all

select 'base', 'casualty_forcing', unnest(result.notes).message
from {{ ref('int_trajectory__casualties') }}
