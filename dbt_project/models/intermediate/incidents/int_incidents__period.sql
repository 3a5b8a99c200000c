with register as (
    select min(year) as first_year, max(year) as last_year
    from {{ ref('stg_incidents') }}
    where variant = 'base'
)

select
    coalesce(settings.first_year, least(register.first_year, settings.last_year))::int as first_year,
    coalesce(settings.last_year, greatest(register.last_year, settings.first_year))::int as last_year,
    settings.first_year is not null and settings.last_year is not null as is_stated,
    register.first_year as first_record_year,
    register.last_year as last_record_year,
    settings.prior_strength,
    settings.interval_probability,
    settings.max_distance_m
from {{ settings('calibration') }} as settings
cross join register
where
    settings.variant = 'base'
    and exists (select 1 from {{ source('study', 'variant_files') }} where variant = 'base' and input = 'incidents')
