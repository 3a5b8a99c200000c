with given_roses as (
    select variant, sum(probability) as total, count(hs_m) as wave_count
    from {{ ref('stg_wind_rose') }}
    where variant in (select weather_variant from {{ ref('stg_variants') }})
    group by variant
)

-- With a record of the wind, int_metocean__record_warnings says what there is of waves.
select
    variant,
    'no_waves' as code,
    'There is no wave data: waves come from the Beaufort table, which overstates a sheltered sea.' as message
from given_roses
where
    wave_count = 0
    and variant not in (select weather_variant from {{ ref('int_metocean__stations') }} where kind = 'wind')

union all

select variant, 'rose_total', format('The probabilities of wind_rose sum to {:.4g}, and were scaled to 1.', total)
from given_roses
where abs(total - 1) > 0.01 and abs(total - 100) > 1

union all

select distinct
    weather_variant,
    'no_current',
    'The study has neither currents nor tide, so ships drift with no current.'
from {{ ref('int_metocean__wind_rose') }}
anti join {{ ref('int_metocean__tides') }} using (weather_variant)
