{% set class = 'links_variant, link_id, section_no, direction, ship_type, size_class' %}
{# χ² with two degrees of freedom passes this by chance once in a hundred times. #}
{% set by_chance = 9.2 %}

with passages as (
    select
        *,
        sum(speed_kn * yearly_m) over class / sum(yearly_m) over class as mean_speed_kn,
        sum(along_m) over class / sum(yearly_m) over class as passages_per_yearly
    from (select *, along_m * per_year_factor as yearly_m from {{ ref('int_ais__passages') }})
    window class as (partition by links_variant, link_id, section_no, direction, ship_type, size_class)
),

classes as (
    select
        links_variant,
        link_id,
        section_no,
        direction,
        ship_type,
        size_class,
        sum(yearly_m / section_length_m) as ships_per_year,
        sum(along_m / section_length_m) as observed_passages,
        any_value(mean_speed_kn) as speed_kn,
        sqrt({{ weighted_mean('(speed_kn - mean_speed_kn) ^ 2', 'yearly_m') }}) as speed_sd_kn,
        sum(duration_s * per_year_factor) / sum(yearly_m) * {{ m_s_per_kn() }} as pace_h_per_nm,
        {{ weighted_mean('length_m', 'yearly_m') }} as length_m,
        {{ weighted_mean('beam_m', 'yearly_m') }} as beam_m,
        {{ weighted_mean('draught_m', 'yearly_m') }} as draught_m,
        {{ weighted_mean('draught_m ^ 2', 'yearly_m') }} as square_draught_m2
    from passages
    group by all
),

ships as (
    select
        {{ class }},
        mmsi,
        sum(yearly_m) / sum(sum(yearly_m)) over class as share,
        sum(yearly_m ^ 2) / (sum(sum(yearly_m)) over class) ^ 2 as square_share
    from passages
    group by {{ class }}, mmsi
    window class as (partition by {{ class }})
),

-- A ship never meets itself. One passage paired with itself has no difference of speed, so it is left out already.
selves as (
    select
        {{ class }},
        round(sum(share ^ 2 - square_share) / greatest(1 - sum(square_share), 1e-6), 6) + 0 as self_overtaking_share,
        round(sum(share * (both_shares - share)), 6) + 0 as self_meeting_share
    from (
        select *, sum(share) over ship as both_shares
        from ships
        window ship as (partition by links_variant, link_id, section_no, ship_type, size_class, mmsi)
    )
    group by {{ class }}
),

lanes as (
    select * from {{ ref('int_ais__lanes') }}
),

with_lanes as (
    select classes.*, lanes.share, lanes.offset_mean_m, lanes.offset_sd_m
    from classes
    inner join lanes using (links_variant, link_id, section_no, direction, ship_type, size_class)

    union all

    -- A class with too few passages for lanes of its own takes those of its direction.
    select classes.*, of_direction.share, of_direction.offset_mean_m, of_direction.offset_sd_m
    from classes
    anti join lanes using (links_variant, link_id, section_no, direction, ship_type, size_class)
    inner join lanes as of_direction using (links_variant, link_id, section_no, direction)
    where of_direction.ship_type is null
),

flows as materialized (
    select *, row_number() over () as flow_no from with_lanes
),

likelihoods as (
    select
        flows.flow_no,
        passages.*,
        ln(flows.share / flows.offset_sd_m) - ((passages.offset_m - flows.offset_mean_m) / flows.offset_sd_m) ^ 2 / 2
            as log_likelihood,
        exp(log_likelihood - max(log_likelihood) over passage) as likelihood
    from passages
    inner join flows using ({{ class }})
    window passage as (partition by {{ class }}, day, mmsi, passage_no, leg)
),

-- A passage is shared among the lanes of its class by how likely each is to hold its offset.
memberships as (
    select
        *,
        yearly_m / section_length_m * passages_per_yearly as of_class,
        if(likelihood > 0.01, of_class * likelihood / sum(likelihood) over passage, 0) as of_lane
    from likelihoods
    window passage as (partition by {{ class }}, day, mmsi, passage_no, leg)
),

lane_draughts as (
    select flow_no, sum(of_lane) as lane_passages, {{ weighted_mean('draught_m', 'of_lane') }} as lane_draught_m
    from memberships
    group by flow_no
),

-- Lanes have their own draughts where these differ by more than chance, as when the deep ships keep to one.
tested as (
    select
        flow_no,
        lane_passages > 0
        and sum(lane_passages * (lane_draught_m - draught_m) ^ 2) over (partition by {{ class }})
        > {{ by_chance }} * greatest(square_draught_m2 - draught_m ^ 2, 1e-4) as has_own_draughts
    from flows
    inner join lane_draughts using (flow_no)
),

bands as (
    select
        flow_no,
        is_draught_reported,
        sum(weight) / sum(sum(weight)) over (partition by flow_no) as share,
        round({{ weighted_mean('draught_m', 'weight') }}, 2) as mean_draught_m
    from (select *, if(has_own_draughts, of_lane, of_class) as weight from memberships join tested using (flow_no))
    where weight > 0
    group by flow_no, is_draught_reported, {{ draught_band('draught_m') }}
),

draughts as (
    select
        flow_no,
        list(struct_pack(share, draught_m := mean_draught_m, is_draught_reported) order by mean_draught_m desc)
            as draughts
    from bands
    group by flow_no
)

select
    * exclude (share, flow_no, square_draught_m2) replace (
        ships_per_year * share as ships_per_year,
        observed_passages * share as observed_passages
    ),
    'normal' as offset_shape
from flows
inner join draughts using (flow_no)
inner join selves using ({{ class }})
