with maps as (
    select variant, count(p_activity) > 0 as has_activity
    from {{ ref('int_trajectory__cells') }}
    group by variant
),

beyond_range as (
    select variant, max(probability) as probability
    from {{ ref('int_trajectory__start_farms') }}
    inner join {{ ref('int_trajectory__entries') }} using (variant, start_id, wind_farm_id)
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
        'A ship from beyond trajectory.range_km still enters a farm in {:.0f} % of its drifts. '
        || 'Raise it to map all the threat.',
        100 * probability
    )
from beyond_range
where probability > 0.05

union all

select
    variant,
    'threat_map_without_starts',
    'The threat map is empty: no traffic or fairway lies within trajectory.range_km of a farm. '
    || 'Give start_points, or raise it.'
from {{ ref('int_trajectory__variants') }}
anti join {{ ref('int_trajectory__starts') }} using (variant)
where has_map and variant in (select variant from {{ ref('int_traffic__cell_hours') }})

union all

select distinct
    variant,
    'replay_without_recorded_current',
    'The record of the current covers under half of the hindcast, or is a tide table, '
    || 'so the replay uses its mean cycle.'
from {{ ref('int_trajectory__replays') }}
where current_source = 'climate'

union all

select 'base', 'casualty_forcing', message
from {{ ref('int_trajectory__casualty_notes') }}
