{% set class = 'links_variant, link_id, section_no, direction, ship_type, size_class' %}
{# χ² with two degrees of freedom passes this by chance once in a hundred times. #}
{% set by_chance = 9.2 %}

with passages as not materialized (
    select *, along_m * per_year_factor as yearly_m from {{ ref('int_ais__passages') }}
),

speeds as materialized (
    select
        {{ class }},
        row_number() over () as class_no,
        sum(yearly_m) as all_yearly_m,
        sum(speed_kn * yearly_m) / all_yearly_m as mean_speed_kn,
        sum(along_m) / all_yearly_m as passages_per_yearly
    from passages
    group by {{ class }}
),

numbered as not materialized (
    select * from passages inner join speeds using ({{ class }})
),

classes as (
    select
        {{ class }},
        class_no,
        sum(yearly_m / section_length_m) as ships_per_year,
        sum(along_m / section_length_m) as observed_passages,
        any_value(mean_speed_kn) as speed_kn,
        -- Rounded, or one passage would have a spread of 1e-15 or none, by the order of the sums.
        round(sqrt({{ weighted_mean('(speed_kn - mean_speed_kn) ^ 2', 'yearly_m') }}), 12) as speed_sd_kn,
        sum(duration_s * per_year_factor) / sum(yearly_m) * {{ m_s_per_kn() }} as pace_h_per_nm,
        {{ weighted_mean('length_m', 'yearly_m') }} as length_m,
        {{ weighted_mean('beam_m', 'yearly_m') }} as beam_m,
        {{ weighted_mean('draught_m', 'yearly_m') }} as draught_m,
        {{ weighted_mean('draught_m ^ 2', 'yearly_m') }} as square_draught_m2
    from numbered
    group by all
),

-- A ship never meets itself. One passage paired with itself has no difference of speed, so it is left out already.
ships as (
    select
        {% for direction in ['forward', 'reverse'] %}
            max(class_no) filter (where direction = '{{ direction }}') as {{ direction }}_no,
            sum(if(direction = '{{ direction }}', yearly_m / all_yearly_m, 0)) as {{ direction }}_share,
            sum(if(direction = '{{ direction }}', yearly_m / all_yearly_m, 0) ^ 2) as {{ direction }}_square,
        {% endfor %}
    from numbered
    group by links_variant, link_id, section_no, ship_type, size_class, mmsi
),

selves as (
    select
        class_no,
        round(sum(share ^ 2 - square_share) / greatest(1 - sum(square_share), 1e-6), 6) + 0 as self_overtaking_share,
        round(sum(forward_share * reverse_share), 6) + 0 as self_meeting_share
    from (
        select
            *,
            unnest([forward_no, reverse_no]) as class_no,
            unnest([forward_share, reverse_share]) as share,
            unnest([forward_square, reverse_square]) as square_share
        from ships
    )
    group by class_no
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
        draught_m,
        is_draught_reported,
        yearly_m / section_length_m * passages_per_yearly as of_class,
        [lane.flow_no for lane in lanes] as flow_nos,
        [
            ln(lane.share / lane.offset_sd_m) - ((offset_m - lane.offset_mean_m) / lane.offset_sd_m) ^ 2 / 2
            for lane in lanes
        ] as logs,
        list_max(logs) as highest,
        [exp(log - highest) for log in logs] as likelihoods,
        list_sum(likelihoods) as total
    from numbered
    inner join (
        select class_no, list(struct_pack(flow_no, share, offset_mean_m, offset_sd_m)) as lanes from flows group by all
    ) using (class_no)
),

-- A passage is shared among the lanes of its class by how likely each is to hold its offset.
memberships as materialized (
    select
        flow_no,
        draught_m,
        is_draught_reported,
        sum(of_class) as of_class,
        sum(if(likelihood > 0.01, of_class * likelihood / total, 0)) as of_lane
    from (select *, unnest(flow_nos) as flow_no, unnest(likelihoods) as likelihood from likelihoods)
    group by all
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
    * exclude (share, class_no, flow_no, square_draught_m2) replace (
        ships_per_year * share as ships_per_year,
        observed_passages * share as observed_passages
    ),
    'normal' as offset_shape
from flows
inner join draughts using (flow_no)
inner join selves using (class_no)
