with registered as (
    select
        variant as tracks_variant,
        mmsi,
        max(nullif(ship_type, 'unknown')) as ship_type,
        max(length_m) as length_m,
        max(beam_m) as beam_m,
        max(draught_m) as draught_m,
        max(gross_tonnage) as gross_tonnage
    from {{ ref('stg_ships') }}
    group by all
),

-- A day with no static report takes the last one before it, or else the first one after.
reported as (
    select
        days.tracks_variant,
        days.day,
        tracks.mmsi,
        {% for column in ['ship_type', 'length_m', 'beam_m', 'draught_m', 'gross_tonnage'] %}
            coalesce(
                last_value(tracks.{{ column }} ignore nulls) over earlier,
                first_value(tracks.{{ column }} ignore nulls) over later
            ) as {{ column }},
        {% endfor %}
    from {{ ref('int_ais__tracks') }} as tracks
    inner join {{ ref('int_ais__days') }} as days using (batch_id)
    window
        earlier as (partition by days.tracks_variant, tracks.mmsi order by days.day),
        later as (
            partition by days.tracks_variant, tracks.mmsi order by days.day
            rows between current row and unbounded following
        )
),

known as (
    select
        reported.tracks_variant,
        reported.day,
        reported.mmsi,
        case
            -- AIS cannot tell a container ship from a bulk carrier, but a register can.
            when register_type.ais_group = reported.ship_type then registered.ship_type
            else coalesce(reported.ship_type, registered.ship_type, 'unknown')
        end as ship_type,
        reported.draught_m is not null as is_draught_reported,
        {% for column in ['length_m', 'beam_m', 'draught_m', 'gross_tonnage'] %}
            coalesce(nullif(reported.{{ column }}, 0), nullif(registered.{{ column }}, 0))::double as {{ column }},
        {% endfor %}
    from reported
    left join registered using (tracks_variant, mmsi)
    left join {{ ref('ship_types') }} as register_type on registered.ship_type = register_type.ship_type
),

with_length as (
    select
        known.* replace (coalesce(known.length_m, curves.length_m, types.typical_length_m) as length_m),
        types as hull,
        known.length_m is null as is_length_estimated
    from known
    inner join {{ ref('ship_types') }} as types using (ship_type)
    asof left join {{ ref('int_traffic__tonnage_curves') }} as curves
        on known.ship_type = curves.ship_type and known.gross_tonnage >= curves.gross_tonnage
),

-- A faulty transponder gives proportions that no ship has.
plausible as (
    select * replace (
        if(length_m / beam_m between 1.5 and 15, beam_m, length_m / hull.length_per_beam) as beam_m,
        if(draught_m <= length_m / 3, draught_m, design_draught_m(length_m, hull)) as draught_m,
        is_draught_reported and draught_m <= length_m / 3 as is_draught_reported
    )
    from with_length
),

with_tonnage as (
    select
        * exclude (hull) replace (
            coalesce(gross_tonnage, estimated_gross_tonnage(length_m, beam_m, hull, {{ constants('hull_constants') }}))
                as gross_tonnage
        ),
        gross_tonnage is null as is_tonnage_estimated
    from plausible
)

select with_tonnage.*, classes.size_class::int as size_class
from with_tonnage
asof inner join {{ ref('size_classes') }} as classes on with_tonnage.gross_tonnage >= classes.from_gt::double
