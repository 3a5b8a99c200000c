with sailed as (
    select
        variant,
        sum(hours_per_year) filter (where is_under_way) as ship_hours_per_year,
        sum(hours_per_year * speed_kn) filter (where is_under_way) as miles_per_year,
        sum(hours_per_year * speed_kn) filter (where link_id is not null) as link_miles,
        sum(hours_per_year * speed_kn) filter (where is_under_way and is_merchant) as merchant_miles,
        sum(hours_per_year * speed_kn) filter (where link_id is not null and is_merchant) as merchant_link_miles
    from (select *, {{ is_merchant('ship_type') }} as is_merchant from {{ ref('int_traffic__cell_hours') }})
    group by variant
)

select
    variant,
    coalesce(sailed.ship_hours_per_year, 0) as ship_hours_per_year,
    coalesce(sailed.miles_per_year, 0) as miles_per_year,
    coalesce(sailed.link_miles, 0) / nullif(sailed.miles_per_year, 0) as on_link_share,
    coalesce(sailed.merchant_link_miles, 0) / nullif(sailed.merchant_miles, 0) as merchant_on_link_share,
    observation.observed_h / 24 as ais_observed_days,
    observation.first_time as ais_first_time,
    observation.last_time as ais_last_time,
    estimated.* exclude (links_variant)
from sailed
inner join {{ ref('stg_variants') }} as variants using (variant)
left join {{ ref('int_ais__observation') }} as observation using (tracks_variant)
left join {{ ref('int_ais__estimated_shares') }} as estimated using (links_variant)
order by variants.position
