with ships as (
    select
        tracks_variant, mmsi, ship_type, size_class, is_draught_reported, sized.length_m, guesses.ballast_share,
        length_bands, has_draught
    from {{ ref('int_ais__ships') }} as sized
    left join (from {{ ref('int_ais__guesses') }} where not is_trial) as guesses using (tracks_variant, mmsi)
    where tracks_variant in (select tracks_variant from {{ ref('int_ais__guesses') }})
),

-- Whole numbers, whose sums are the same in any order.
classes as materialized (
    select
        tracks_variant, ship_type, size_class,
        row_number() over (order by tracks_variant, ship_type, size_class) as class_no,
        round(avg(round(100 * coalesce(ships.ballast_share, types.ballast_share))::int) filter (
            where not is_draught_reported
        ) / 100, 2) as ballast_share,
        -- How a draught that is not known goes with the length, by the type's regression: d ln T / d ln L.
        round(avg(round(
            100 * (not has_draught)::int / (1 + types.draught_base_m / types.draught_per_length / length_m)
        )::int) / 100, 2) as draught_slope
    from ships
    inner join {{ ref('ship_types') }} as types using (ship_type)
    group by tracks_variant, ship_type, size_class
    having count(ships.ballast_share) + count(length_bands) > 0
),

bands as (
    select tracks_variant, class_no, band.factor, sum(round(1e4 * band.share)::int)::double as weight
    from (select tracks_variant, ship_type, size_class, unnest(length_bands) as band from ships)
    inner join classes using (tracks_variant, ship_type, size_class)
    group by all
),

results as materialized (
    select pool_lengths({'bands': packed}) as result from {{ rows_by('tracks_variant', 'bands') }}
),

pooled as (
    select class_no, list(struct_pack(share, factor) order by factor) as length_bands
    from (select unnest(result.bands, recursive := true) from results)
    group by class_no
)

select variant, ship_type, size_class, ballast_share, length_bands, draught_slope
from classes
left join pooled using (class_no)
inner join {{ ref('stg_variants') }} using (tracks_variant)
