{% set box_m, m_per_deg = 250, 111195 %}
{% set box = 'variant, box_lon, box_lat' %}

with given as materialized (
    select
        *,
        0::double as within_m,
        dense_rank() over (order by geometry) as shape_no
    from {{ ref('stg_anchorages') }}
),

seen as materialized (
    select variants.variant, seen.*
    from {{ ref('int_anchor__seen') }} as seen
    inner join {{ ref('stg_variants') }} as variants using (tracks_variant)
),

-- Inside a given anchorage the table takes the place of AIS.
replaced as materialized ({{ near_pairs('variant', 'seen', '(select distinct on (variant, shape_no) * from given)') }}),

-- In metres east (x) and north (y) of the middle of a box.
placed as (
    select
        seen.*,
        service_craft.served_farm_ids,
        {{ keeps_its_track('ship_type', 'length_m', 'reroute') }} as is_small_craft,
        round(lat * {{ m_per_deg }} / {{ box_m }}) * {{ box_m }} / {{ m_per_deg }} as box_lat,
        {{ m_per_deg }} * cos(radians(box_lat)) as east_m_per_deg,
        round(lon * east_m_per_deg / {{ box_m }}) * {{ box_m }} / east_m_per_deg as box_lon,
        (lon - box_lon) * east_m_per_deg as x,
        (lat - box_lat) * {{ m_per_deg }} as y
    from seen
    anti join replaced using (variant, place_no)
    left join {{ service_craft() }} as service_craft using (tracks_variant, mmsi)
    inner join {{ settings('reroute') }} as reroute using (variant)
),

-- The rectangle with the same centre, and the same spread in each direction: a tide lays ships along one line.
-- All classes share it.
moments as (
    select
        {{ box }},
        {% for axis, sign in [('x', '+'), ('y', '-')] %}
            {% set square = axis ~ ' ^ 2 + (spread_m ^ 2 ' ~ sign ~ ' stretch_m2) / 2' %}
            {{ weighted_mean(axis, 'hours_per_year') }} as mean_{{ axis }},
            round({{ weighted_mean(square, 'hours_per_year') }} - mean_{{ axis }} ^ 2, 1) as {{ axis }}_m2,
        {% endfor %}
        round({{ weighted_mean('x * y + covariance_m2', 'hours_per_year') }} - mean_x * mean_y, 1) as xy_m2,
        any_value(east_m_per_deg) as east_m_per_deg
    from placed
    group by {{ box }}
),

axes as (
    select
        *,
        -- Adding 0 makes a negative zero positive.
        atan2(2 * xy_m2 + 0, x_m2 - y_m2 + 0) / 2 as from_east_rad,
        (x_m2 + y_m2) / 2 + sqrt((x_m2 - y_m2) ^ 2 / 4 + xy_m2 ^ 2) as along_m2,
        sqrt(3 * greatest(along_m2, 1)) as half_length_m
    from moments
),

rectangles as (
    select
        {{ box }},
        {% for end, sign in [('from', '-'), ('to', '+')] %}
            round(box_lon + (mean_x {{ sign }} half_length_m * cos(from_east_rad)) / east_m_per_deg, 7)
                as {{ end }}_lon,
            round(box_lat + (mean_y {{ sign }} half_length_m * sin(from_east_rad)) / {{ m_per_deg }}, 7)
                as {{ end }}_lat,
        {% endfor %}
        round(sqrt(greatest(x_m2 + y_m2 - along_m2, 1)), 2) as offset_sd_m
    from axes
),

classes as (
    select
        {{ box }},
        ship_type,
        size_class,
        is_size_guessed,
        served_farm_ids,
        any_value({{ ballast_share('is_draught_reported', 'guessed', 'types') }}) as ballast_share,
        {% for column in ['length_m', 'beam_m', 'draught_m'] %}
            round({{ weighted_mean('placed.' ~ column, 'placed.hours_per_year') }}, 2) as {{ column }},
        {% endfor %}
        sum(if(is_declared, 0, placed.hours_per_year)) / sum(placed.hours_per_year) as undeclared_share,
        -- In single precision, so that variants which see the same ships agree to the last digit.
        sum(placed.hours_per_year)::float::double as hours_per_year
    from placed
    left join {{ ref('int_ais__guessed_classes') }} as guessed using (variant, ship_type, size_class)
    inner join {{ ref('ship_types') }} as types using (ship_type)
    group by
        {{ box }}, ship_type, size_class, is_small_craft, is_size_guessed, served_farm_ids, is_draught_reported,
        {{ draught_band('placed.draught_m') }}
),

cut as materialized (
    select cut_into_strips({
        'outlines': {{ rows_of('select distinct shape_no, geometry from given where ships_at_anchor > 0') }}
    }) as result
),

strips as (
    select * exclude (box_lon, box_lat), 'ais' as origin from classes inner join rectangles using ({{ box }})
    union all by name
    select
        variant,
        'table' as origin,
        anchorage_id,
        ship_type,
        size_class,
        coalesce(given.length_m, class_lengths.length_m) as length_m,
        beam_m,
        draught_m,
        wind_area_m2,
        slices.* exclude (shape_no, share),
        0 as undeclared_share,
        ships_at_anchor * {{ hours_per_year() }} * share as hours_per_year
    from given
    inner join (select unnest(result.strips, max_depth := 2) from cut) as slices using (shape_no)
    left join ({{ class_lengths() }}) as class_lengths using (ship_type, size_class)
),

hulls as materialized (
    select ships.*, {{ completed_hull('ships', 'types') }} as hull
    from (select *, null::double as air_draught_m from strips) as ships
    inner join {{ ref('ship_types') }} as types using (ship_type)
)

select
    variant,
    factors.link_id,
    origin,
    anchorage_id,
    ship_type,
    size_class::int as size_class,
    from_lon,
    from_lat,
    to_lon,
    to_lat,
    {{ wrap_deg('from_lon + 90 + ' ~ wrap_deg('to_lon - from_lon + 180') ~ ' / 2') }} - 180 as lon,
    (from_lat + to_lat) / 2 as lat,
    offset_sd_m,
    length_m,
    hull.beam_m,
    hull.loadings,
    undeclared_share,
    coalesce(is_size_guessed, false)::double as guessed_share,
    served_farm_ids,
    hours_per_year * own_factor as unscaled_hours_per_year,
    overall_factor
from hulls
inner join {{ ref('int_traffic__factors') }} as factors using (variant, ship_type)
where factors.link_id = {{ at_anchor() }} and unscaled_hours_per_year > 0
