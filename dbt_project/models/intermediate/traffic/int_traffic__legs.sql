with legs as (
    select variants.variant, legs.* exclude (links_variant, leg_no, length_m, link_length_m)
    from {{ ref('int_traffic__original_legs') }} as legs
    inner join {{ ref('stg_variants') }} as variants using (links_variant)
),

moves as (
    select
        legs.*,
        moves as move,
        leg = max(leg) over (partition by variant, link_id) as is_last_leg,
        bearing_deg(legs.from_lon, legs.from_lat, legs.to_lon, legs.to_lat) + 90 as starboard_deg
    from legs
    inner join {{ source('study', 'link_moves') }} as moves using (variant, link_id)
),

moved_ends as (
    select
        variant,
        from_lon as old_lon,
        from_lat as old_lat,
        sail(
            if(leg = 1, coalesce(move.from_lon, from_lon), from_lon),
            if(leg = 1, coalesce(move.from_lat, from_lat), from_lat),
            starboard_deg,
            move.starboard_m
        ) as place
    from moves
    union all
    select
        variant,
        to_lon,
        to_lat,
        sail(
            if(is_last_leg, coalesce(move.to_lon, to_lon), to_lon),
            if(is_last_leg, coalesce(move.to_lat, to_lat), to_lat),
            starboard_deg,
            move.starboard_m
        )
    from moves
),

-- Every link at a moved waypoint follows it, so that the network stays whole.
moved_waypoints as (
    select
        variant,
        old_lon,
        old_lat,
        old_lon + avg({{ wrap_deg('place.lon - old_lon + 180') }} - 180) as lon,
        avg(place.lat) as lat
    from moved_ends
    where abs(place.lon - old_lon) + abs(place.lat - old_lat) > 1e-9
    group by variant, old_lon, old_lat
),

placed as (
    select
        legs.* replace (
            coalesce(starts.lon, legs.from_lon) as from_lon,
            coalesce(starts.lat, legs.from_lat) as from_lat,
            coalesce(ends.lon, legs.to_lon) as to_lon,
            coalesce(ends.lat, legs.to_lat) as to_lat
        ),
        [
            {'lon': legs.from_lon, 'lat': legs.from_lat, 'new_lon': starts.lon, 'new_lat': starts.lat},
            {'lon': legs.to_lon, 'lat': legs.to_lat, 'new_lon': ends.lon, 'new_lat': ends.lat}
        ] as original_ends,
        bool_or(coalesce(starts.lon, ends.lon) is not null) over (partition by legs.variant, legs.link_id) as is_moved
    from legs
    left join moved_waypoints as starts
        on (legs.variant, legs.from_lon, legs.from_lat) = (starts.variant, starts.old_lon, starts.old_lat)
    left join moved_waypoints as ends
        on (legs.variant, legs.to_lon, legs.to_lat) = (ends.variant, ends.old_lon, ends.old_lat)
),

named_links as (
    select variant, link_id from {{ source('study', 'link_moves') }}
    union
    select variant, unnest(list_append(via, link_id)) from {{ source('study', 'link_closures') }}
    union
    select variant, link_id from {{ source('study', 'traffic_factors') }} where link_id is not null
),

faults as (
    select format(
        'variant ''{}'' names the link ''{}'', which does not exist. Name one of marts.links.', variant, link_id
    ) as fault
    from named_links
    anti join legs using (variant, link_id)
    union all
    select format('variant ''{}'' leaves the link ''{}'' with no length. Move its ends apart.', variant, link_id)
    from placed
    where (from_lon, from_lat) = (to_lon, to_lat)
)

select
    placed.*,
    distance_m(from_lon, from_lat, to_lon, to_lat) as length_m,
    bearing_deg(from_lon, from_lat, to_lon, to_lat) as bearing_deg,
    closures.link_id is not null as is_closed
from placed
left join {{ source('study', 'link_closures') }} as closures using (variant, link_id)
where (select if(min(fault) is null, true, error('Input fault: ' || min(fault))) from faults)
