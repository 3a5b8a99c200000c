{# Our assumptions. Water with no known ship is taken to be that of small craft, and 63 m is a faulty beam. #}
{% set lone_company_m, widest_m, spread_by_beam, least_powered_m = 30, 62, 0.2, 5000 %}

with all_ships as (
    select
        tracks_variant, mmsi, ship_type, length_m, beam_m,
        length_m is null and gross_tonnage is null as is_unknown,
        max(draught_m) as draught_m,
        -- The share of its time in ballast that gives the mean of the draughts that it reports.
        round(least(
            (1 - avg(round(100 * draught_m)::int) filter (where is_draught_reported) / round(100 * max(draught_m)))
            / greatest(1 - {{ constant('hull_constants', 'ballast_draught_share') }}, 1e-9),
            if(bool_or(is_draught_reported), 1, null)
        ), 2) as seen_ballast_share
    from {{ ref('int_ais__reported_ships') }}
    group by tracks_variant, mmsi, ship_type, length_m, beam_m, is_unknown
),

ships as (
    select
        all_ships.*,
        types.ais_group,
        types.typical_length_m,
        types.length_per_beam as typical_length_per_beam,
        types.draught_per_length,
        types.draught_base_m,
        if(is_unknown, types.ballast_share, coalesce(seen_ballast_share, types.ballast_share)) as ballast_share,
        settings.unknown_length_m,
        -- Whole numbers, so that no order of summing can change which ships are most alike.
        round(1000 * ln(length_m))::bigint as log_length
    from all_ships
    inner join {{ ref('ship_types') }} as types using (ship_type)
    inner join {{ settings('ais') }} as settings on all_ships.tracks_variant = settings.variant
    where tracks_variant in (select tracks_variant from all_ships where is_unknown)
),

compared as (
    select * from ships where unknown_length_m is null and (is_unknown or length_m is not null)
),

days as not materialized (
    select tracks_variant, habits.*
    from {{ ref('int_ais__habits') }} as habits
    inner join {{ ref('int_ais__days') }} using (batch_id)
    where tracks_variant in (select tracks_variant from compared)
),

habits as (
    select
        tracks_variant,
        mmsi,
        case when median(class_b_share) > 0.5 then 'B' when count(class_b_share) > 0 then 'A' else '' end
            as transponder,
        -- A ship that only shifts its berth has not shown its speed.
        if(sum(powered_m) >= {{ least_powered_m }}, sum(speed_m2_s) / sum(powered_m), null) as speed_m_s,
        3600 * sum(turned_deg) / nullif(sum(under_way_s), 0) as turn_deg_per_h,
        1 - sum(under_way_s) / nullif(sum(heard_s), 0) as still_share
    from days
    group by all
),

visits as materialized (
    select tracks_variant, mmsi, log_length, cell_id
    from (select distinct tracks_variant, mmsi, unnest(cell_ids) as cell_id from days)
    inner join compared using (tracks_variant, mmsi)
),

cells as (
    select tracks_variant, cell_id, count(log_length) as known_count, coalesce(sum(log_length), 0)::bigint as log_sum
    from visits
    group by all
),

-- The geometric mean length of the other known ships in each cell that a ship sails.
companies as (
    select
        tracks_variant,
        mmsi,
        exp(sum(
            (log_sum - coalesce(log_length, 0) + round(1000 * ln({{ lone_company_m }}))::bigint)
            // (known_count + (log_length is null)::int)
        ) / count(*) / 1000) as company_m
    from visits
    inner join cells using (tracks_variant, cell_id)
    group by all
),

traits as (
    select
        tracks_variant, mmsi, ais_group, transponder, length_m,
        if(length_m / beam_m between 1.5 and 15, length_m / beam_m, typical_length_per_beam) as length_per_beam,
        draught_m, typical_length_m, typical_length_per_beam, draught_per_length, draught_base_m,
        speed_m_s, turn_deg_per_h, still_share, company_m, ballast_share
    from compared
    inner join habits using (tracks_variant, mmsi)
    left join companies using (tracks_variant, mmsi)
),

blind as (
    select traits.* replace (
        types.ais_group as ais_group,
        null::double as length_m,
        null::double as draught_m,
        types.typical_length_m as typical_length_m,
        types.length_per_beam as typical_length_per_beam,
        types.draught_per_length as draught_per_length,
        types.draught_base_m as draught_base_m,
        types.ballast_share as ballast_share
    )
    from traits
    inner join {{ ref('ship_types') }} as types on types.ship_type = 'unknown'
    where length_m is not null
),

results as materialized (
    select tracks_variant, guess_lengths({'ships': of_ships.packed, 'blind': of_blind.packed}) as result
    from {{ rows_by('tracks_variant', 'traits') }} as of_ships
    left join {{ rows_by('tracks_variant', 'blind') }} as of_blind using (tracks_variant)
),

by_habits as (
    select tracks_variant, unnest(result.ships, recursive := true) from results
),

bands as (
    select tracks_variant, mmsi, list(struct_pack(share, factor) order by factor) as bands
    from (select tracks_variant, unnest(result.bands, recursive := true) from results)
    group by all
),

sized as (
    select
        *,
        case
            when unknown_length_m is not null then 'setting'
            when is_unknown and beam_m <= {{ widest_m }} then 'beam'
            else 'habits'
        end as basis
    from ships
    where is_unknown or (length_m is not null and unknown_length_m is null)
)

select
    tracks_variant,
    mmsi,
    not is_unknown as is_trial,
    basis,
    case basis
        when 'setting' then if(ship_type = 'unknown', unknown_length_m, typical_length_m)
        when 'beam' then beam_m * typical_length_per_beam
        else by_habits.length_m
    end::double as length_m,
    if(basis = 'habits', by_habits.length_per_beam, typical_length_per_beam)::double as length_per_beam,
    -- A ship of known type has its design draught, and sails in ballast too.
    if(basis = 'habits' and ship_type = 'unknown', by_habits.draught_m, null) as draught_m,
    sized.draught_m is not null as has_draught,
    if(basis != 'setting' and ship_type = 'unknown', by_habits.ballast_share, null) as ballast_share,
    case basis
        when 'setting' then {{ unfounded_spread() }} when 'beam' then {{ spread_by_beam }} else spread
    end::double as spread,
    -- Gauss and Hermite's three points of a normal distribution.
    if(
        basis = 'beam',
        [{'share': if(no = 0, 4, 1) / 6, 'factor': exp({{ spread_by_beam }} * sqrt(3) * no)} for no in [-1, 0, 1]],
        bands.bands
    ) as length_bands,
    if(basis = 'habits', alike_share, null) as alike_share,
    nullif(transponder, '') as transponder,
    speed_m_s / {{ m_s_per_kn() }} as speed_kn
from sized
left join by_habits using (tracks_variant, mmsi)
left join bands using (tracks_variant, mmsi)
left join habits using (tracks_variant, mmsi)
