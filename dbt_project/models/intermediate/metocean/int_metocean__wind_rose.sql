select
    rose.variant as climate,
    'given' as station_id,
    null::double as lon,
    null::double as lat,
    {{ wrap_deg('rose.direction_from_deg') }} as direction_from_deg,
    coalesce(rose.sector_width_deg, 360 / count(distinct rose.direction_from_deg) over (partition by variant)) as sector_width_deg,
    rose.beaufort,
    rose.probability / sum(rose.probability) over (partition by variant) as probability,
    coalesce(rose.wind_speed_m_s, forces.wind_speed_kn * {{ m_s_per_kn() }}) as wind_speed_m_s,
    coalesce(rose.hs_m, forces.hs_m) as hs_m,
    coalesce(rose.tp_s, forces.tp_s) as tp_s
from {{ lake('wind_rose') }} as rose
inner join {{ ref('beaufort') }} as forces using (beaufort)
where rose.variant in (select climate from {{ ref('stg_variants') }})
