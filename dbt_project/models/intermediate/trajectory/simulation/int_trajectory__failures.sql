with streams as (
    select
        flows.*,
        false as is_off_route,
        if(direction = 'forward', [from_lon, from_lat, to_lon, to_lat], [to_lon, to_lat, from_lon, from_lat]) as ends,
        ships_per_year * legs.length_m / {{ metres_per_nm() }} / speed_kn as hours_per_year
    from {{ ref('int_traffic__flows') }} as flows
    inner join {{ ref('int_traffic__legs') }} as legs using (variant, link_id)
    union all by name
    select *, true as is_off_route, [lon, lat, lon, lat] as ends, ship_hours_per_year as hours_per_year
    from {{ ref('int_traffic__off_route') }}
),

loaded as (
    select *, unnest(loadings) as loading
    from streams
    where hours_per_year > 0 and variant in (select variant from {{ ref('int_trajectory__variants') }})
),

-- Rounded, so that the last digits of a sum cannot make one source two.
by_variant as (
    select
        variant,
        {
            'from_lon': round(ends[1], 6),
            'from_lat': round(ends[2], 6),
            'to_lon': round(ends[3], 6),
            'to_lat': round(ends[4], 6),
            'is_off_route': is_off_route,
            'is_uniform': coalesce(offset_shape = 'uniform', true),
            'offset_mean_m': coalesce(round(offset_mean_m, 1), 0) + 0,
            'offset_sd_m': coalesce(round(offset_sd_m, 1), 0),
            'ship_type': ship_type,
            'size_class': size_class,
            'length_m': round(length_m, 2),
            'beam_m': round(beam_m, 2),
            'draught_m': round(loading.draught_m, 2),
            'height_m': round(loading.draught_m, 2) + greatest(round(loading.wind_area_m2 / length_m, 2), 0.01),
            'air_draught_m': round(loading.air_draught_m, 2)
        } as source,
        sum(hours_per_year * loading.share) as hours_per_year,
        sum(hours_per_year * loading.share * (failures_per_hour + failures_per_nm * speed_kn)) as failures_per_year
    from loaded
    inner join {{ ref('int_traffic__failure_rates') }} using (variant, ship_type, size_class)
    group by variant, source
)

select
    variant,
    -- It keys the random draws, so a change to the fields of `source` changes every sample.
    (md5_number_lower(source::varchar) >> 1)::bigint as source_key,
    unnest(source),
    hours_per_year,
    failures_per_year
from by_variant
