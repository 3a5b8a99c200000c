with given as (
    select
        variant as weather_variant,
        count(*) as row_count,
        count(*) = count(distinct (tide, step))
        and count(*) = count(distinct tide) * {{ constant('samson_constants', 'tide_steps') }}::int as is_whole
    from {{ ref('stg_tide') }}
    where variant in (select weather_variant from {{ ref('stg_variants') }})
    group by variant
),

fitted as (
    select * exclude (result), unnest(result.summary, max_depth := 2)
    from {{ ref('int_metocean__tide_fit_call') }}
)

select *, regime = 'tidal' as is_tidal from fitted

union all by name

select
    weather_variant,
    'given' as station_id,
    'given' as regime,
    case
        when is_whole then true
        else error(format(
            'Input fault: the tide table has {} rows. '
            || 'Give each of the steps 1 to {} once for spring and once for neap.',
            row_count, {{ constant('samson_constants', 'tide_steps') }}::int
        ))
    end as is_tidal
from given
