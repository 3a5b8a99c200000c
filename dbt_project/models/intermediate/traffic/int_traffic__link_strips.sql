with flows as (
    select *, direction = 'forward' as is_forward, offset_shape = 'uniform' as is_uniform
    from {{ ref('int_traffic__leg_flows') }}
    where unscaled_ships_per_year > 0
),

legs as (
    select variant, link_id, leg, from_lon, from_lat, to_lon, to_lat from {{ ref('int_traffic__legs') }}
),

lanes as (
    select distinct
        variant, part_no, link_id, leg, from_share, to_share, is_forward, offset_mean_m, offset_sd_m, is_uniform
    from flows
),

arms as (
    select variant, arm_no, link_id, leg, leg_share, is_ahead from {{ ref('int_traffic__arms') }}
),

-- Ships whose voyage ends must turn or stop, as at a route's loose end.
movements as (
    select
        variant,
        from_arm_no,
        to_arm_no,
        share,
        share_of_departures,
        flows_arm_no,
        share * flows_factor * if(
            to_arm_no is null, 1, {{ turning(angle_between('from_course_deg', 'to_course_deg'), 'min_turn_deg') }}
        ) as turn_share
    from {{ ref('int_traffic__movements') }}
    inner join {{ settings('contact') }} using (variant)
),

objects as (
    select variant, obstacle_no, lon, lat, diameter_m, length_m, width_m, heading_deg, geometry
    from {{ ref('int_contact__targets') }}
    where keeps_clear
),

calls as (
    select
        variant,
        {
            'legs': legs.packed,
            'lanes': lanes.packed,
            'arms': arms.packed,
            'movements': movements.packed,
            'objects': objects.packed,
            'contact': contact.packed,
            'tolerance_m': collision.waypoint_tolerance_m
        } as inputs
    from {{ rows_by('variant', 'lanes') }} as lanes
    inner join {{ rows_by('variant', 'legs') }} as legs using (variant)
    inner join {{ settings_by_variant('contact') }} as contact using (variant)
    inner join {{ settings('collision') }} as collision using (variant)
    left join {{ rows_by('variant', 'arms') }} as arms using (variant)
    left join {{ rows_by('variant', 'movements') }} as movements using (variant)
    left join {{ rows_by('variant', 'objects') }} as objects using (variant)
),

results as materialized ({{ once_per_distinct('lay_strips', 'calls') }}),

laid as materialized (
    select * from {{ result_rows('results', 'strips') }}
),

cuts as ({{ harbour_cuts('laid') }}),

-- The ships turn, and run on, only at the end of the last part.
strips as (
    select
        laid.* replace (
            {% for end in ['from_lon', 'from_lat', 'to_lon', 'to_lat'] %}
                coalesce(cuts.cut_{{ end }}, laid.{{ end }}) as {{ end }},
            {% endfor %}
            if(cuts.is_last is false, 0, turn_share) as turn_share,
            ends_leg and cuts.is_last is not false as ends_leg
        ),
        coalesce(cuts.is_in_harbour, false) as is_in_harbour
    from laid
    left join cuts using (from_lon, from_lat, to_lon, to_lat)
),

-- On a detour the ships are those of the whole closed link, whichever way they sailed it.
by_fleet as (
    select
        flows.*,
        fleets.served_farm_ids,
        coalesce(fleets.share, 1) as fleet_share,
        coalesce(fleets.guessed_share, 0) as guessed_share
    from flows
    inner join {{ ref('stg_variants') }} as variants using (variant)
    left join {{ ref('int_traffic__fleets') }} as fleets
        on
            (variants.links_variant, flows.observed_link_id, flows.section_no, flows.ship_type, flows.size_class)
            = (fleets.links_variant, fleets.link_id, fleets.section_no, fleets.ship_type, fleets.size_class)
            and if(flows.origin = 'detour', 'both', flows.direction) = fleets.direction
)

select
    variant,
    link_id,
    flows.flow_id,
    leg,
    strips.strip_no,
    flows.ship_type,
    flows.size_class,
    strips.from_lon,
    strips.from_lat,
    strips.to_lon,
    strips.to_lat,
    flows.offset_mean_m,
    flows.offset_sd_m,
    flows.is_uniform,
    flows.unscaled_ships_per_year * strips.share * flows.fleet_share as unscaled_passages_per_year,
    flows.speed_kn,
    flows.pace_h_per_nm,
    flows.length_m,
    flows.beam_m,
    flows.loadings,
    strips.turn_share,
    if(strips.ends_leg, if(is_forward, legs.extension_to_m, legs.extension_from_m), null) as extension_m,
    strips.gaps_m,
    strips.is_in_harbour,
    flows.served_farm_ids,
    flows.guessed_share
from strips
inner join by_fleet as flows using (variant, link_id, leg, part_no, is_forward)
inner join {{ ref('int_traffic__legs') }} as legs using (variant, link_id, leg)
