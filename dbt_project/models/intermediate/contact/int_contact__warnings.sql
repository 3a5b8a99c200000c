{% set near_m = 50000 %}

with links as (
    select * from {{ ref('int_contact__link_shares') }}
),

cells as (
    select variant, cell_box(cell_id) as box
    from (select distinct variant, cell_id from {{ ref('int_traffic__cell_hours') }})
),

-- A tenth of a degree is close enough to say whether traffic comes near.
traffic as (
    select distinct variant, round(box.lon, 1) as lon, round(box.lat, 1) as lat from cells
),

objects as (
    select distinct variant, round(lon, 1) as lon, round(lat, 1) as lat from {{ ref('int_structures__objects') }}
),

nearest as (
    select
        variant,
        min(distance_m(objects.lon, objects.lat, traffic.lon, traffic.lat)) as apart_m,
        min(distance_m(objects.lat, objects.lon, traffic.lon, traffic.lat)) filter (where abs(objects.lon) <= 90)
            as swapped_m
    from objects
    inner join traffic using (variant)
    group by variant
)

select
    variant,
    'no_traffic_near' as code,
    format('No traffic comes near any object: the nearest is about {:,.0f} km away. ', apart_m / 1000)
    || if(
        swapped_m < {{ near_m }},
        'Latitude and longitude look swapped in the objects or in the traffic.',
        'Check the positions of the objects and the links, and whether latitude and longitude are swapped.'
    ) as message
from nearest
where apart_m > {{ near_m }}

union all

select
    variant,
    'traffic_shifted',
    'The passing distance moves much of the traffic clear of objects and farms on: '
    || string_agg(format('{} ({:.0f} %)', link_id, 100 * shifted_share), ', ' order by link_id)
    || '. Check that ships can sail there, or set contact.min_passing_distance_nm = 0.'
from links
where shifted_share > 0.25
group by variant

union all

select
    variant,
    'aground_on_route',
    'Part of the traffic lies on land or on shoals too shallow for it: '
    || string_agg(format('{} ({:.0f} %)', link_id, 100 * aground_share), ', ' order by link_id)
    || '. Those ships are left out where they are aground, so the groundings are understated if the lane really lies '
    || 'there. Check the link, the chart and the draughts.'
from links
where aground_share >= 0.01
group by variant

union all

select
    variant,
    'seabed_deepened',
    'Today''s ships sail where the shoals or the depth grid are too shallow for them, so the water there is taken to '
    || 'be as deep as they are. That takes '
    || string_agg(
        format(
            '{}s from {:.3g} to {:.3g} a year ({:+.2g})',
            replace(hazard, '_', ' '), charted_per_year, charted_per_year - removed_per_year, 0 - removed_per_year
        ),
        ' and ' order by hazard desc
    )
    || '. Check those places on a chart, or set contact.sailed_width_m = 0 to keep the depths as given.'
from {{ ref('int_contact__seabed_effect') }}
group by variant

union all

select distinct
    variant,
    'clearance_ignored',
    'clearance_m makes an object a bridge span, and is ignored for turbines and objects in a farm.'
from {{ ref('int_structures__objects') }}
where is_clearance_ignored

union all

select
    variant,
    'no_depths_for_anchoring',
    'Anchoring is limited to shallow water, but the study has no shoals or bathymetry, so no ship can anchor.'
from {{ settings('drift') }}
anti join {{ ref('int_structures__shoals') }} using (variant)
where coalesce(anchor_max_depth_m, anchor_max_depth_draughts) is not null
