with places as (
    select variant, 'object' as kind, lon, lat from {{ ref('int_structures__objects') }}
    union
    select variant, 'current', lon, lat
    from {{ ref('int_metocean__mean_tide') }}
    inner join {{ ref('stg_variants') }} using (weather_variant)
    where lon is not null
    union
    select variant, 'link', from_lon, from_lat from {{ ref('stg_links') }}
)

select * from places
where variant in (select variant from {{ ref('stg_coastline') }})
