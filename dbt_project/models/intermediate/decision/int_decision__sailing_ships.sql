with links as (
    select variant, link_id, sum(length_m) as length_m from {{ ref('int_traffic__legs') }} group by all
),

sailing as (
    select
        variant, link_id, ship_type, size_class, speed_kn, coalesce(speed_sd_kn, 0) as speed_sd_kn, loadings,
        flows.ships_per_year * links.length_m / {{ metres_per_nm() }} as miles
    from {{ ref('int_traffic__flows') }} as flows
    inner join links using (variant, link_id)
    union all
    select variant, {{ off_route() }}, ship_type, size_class, speed_kn, 0, loadings, ship_hours_per_year * speed_kn
    from {{ ref('int_traffic__off_route') }}
),

ships as (
    select
        *,
        speed_kn ^ 2 + speed_sd_kn ^ 2 as square_speed_kn2,
        list_sum([loading.share * loading.displacement_t for loading in loadings]) as displacement_t,
        -- The first loading is the laden one.
        loadings[1].displacement_t as laden_displacement_t,
        loadings[1].share as laden_share
    from sailing
)

select
    variant,
    link_id,
    ship_type,
    size_class,
    sum(miles) as miles_per_year,
    {{ weighted_mean('speed_kn', 'miles') }} as speed_kn,
    {{ weighted_mean('square_speed_kn2', 'miles') }} as square_speed_kn2,
    {{ weighted_mean('displacement_t', 'miles') }} as displacement_t,
    {{ weighted_mean('laden_displacement_t', 'miles') }} as laden_displacement_t,
    {{ weighted_mean('laden_share', 'miles') }} as laden_share
from ships
group by all
