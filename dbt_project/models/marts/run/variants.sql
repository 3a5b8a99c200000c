with changed_settings as (
    select variant, string_agg(setting || ' = ' || coalesce(value, 'none'), ', ' order by setting) as changed_settings
    from {{ source('study', 'assumptions') }}
    where variant != 'base'
    group by variant
)

select variant, position::int as position, description, changed_settings, cost_per_year
from {{ ref('stg_variants') }}
inner join {{ source('study', 'variant_notes') }} using (variant)
left join changed_settings using (variant)
order by position
