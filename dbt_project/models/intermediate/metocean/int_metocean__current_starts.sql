select
    tide.variant as climate,
    'given' as station_id,
    null::double as lon,
    null::double as lat,
    (if(tide.tide = 'spring', 0, 13) + starts.first_step)::int as start_no,
    ((tide.step - starts.first_step + 13) % 13 + 1)::int as step,
    tide.u_east_m_s,
    tide.v_north_m_s
from {{ lake('tide') }} as tide
cross join generate_series(1, 13) as starts (first_step)
where tide.variant in (select climate from {{ ref('stg_variants') }})
