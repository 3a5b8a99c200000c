with searched as (
    select
        variants.links_variant,
        variants.tracks_variant,
        routes.max_segments,
        ais.stationary_below_kn * {{ m_s_per_kn() }} as stationary_below_m_s,
        {
            'resolution_m': routes.resolution_m,
            'max_width_m': routes.max_width_m,
            'min_passages': routes.min_passages,
            'min_share': routes.min_share,
            'max_course_difference_deg': ais.max_course_difference_deg
        } as rules
    from {{ ref('stg_variants') }} as variants
    inner join {{ settings('routes') }} as routes using (variant)
    inner join {{ settings('ais') }} as ais using (variant)
    where variant = variants.links_variant and variant not in (select variant from {{ ref('stg_links') }})
),

merchant_days as (
    select searched.links_variant, searched.stationary_below_m_s, tracks_variant, ships.day, ships.mmsi
    from {{ ref('int_ais__ships') }} as ships
    inner join searched using (tracks_variant)
    where {{ is_merchant('ships.ship_type') }}
),

segments as (
    select
        *,
        {'lon': from_lon, 'lat': from_lat} as start,
        {'lon': to_lon, 'lat': to_lat} as finish,
        from_lon + ({{ wrap_deg('to_lon - from_lon + 180') }} - 180) / 2 as middle_lon
    from {{ ref('int_ais__segments') }}
    inner join merchant_days using (tracks_variant, day, mmsi)
),

-- The segments with the least hashes are a fair sample, which no order of rows or files changes.
samples as (
    select
        links_variant,
        min_by(
            struct_pack(from_lon, from_lat, to_lon, to_lat),
            hash(time_s, from_lon, from_lat, to_lon, to_lat),
            (select max(max_segments) from searched)
        ) as segments
    from segments, {{ ref('stg_area') }} as area
    where
        {{ in_area('middle_lon', '(from_lat + to_lat) / 2', 'area') }}
        and 1000 * {{ km_between('start', 'finish') }} >= stationary_below_m_s * duration_s
    group by links_variant
),

calls as (
    select links_variant, {'segments': segments[:max_segments], 'rules': rules} as inputs
    from samples
    inner join searched using (links_variant)
),

found as materialized ({{ once_per_distinct('find_links', 'calls', key='links_variant') }})

select * from {{ result_rows('found', 'links', key='links_variant') }}
