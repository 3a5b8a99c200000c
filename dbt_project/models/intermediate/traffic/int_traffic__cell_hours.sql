with legs as (
    select * from {{ ref('int_traffic__legs') }}
),

-- On these links the tracks no longer say where the traffic is.
replaced_links as (
    select variant, link_id from legs where is_closed
    union
    select variant, link_id from {{ ref('stg_traffic') }}
),

observed as (
    select * exclude (row_no), row_no as observed_row_no
    from {{ ref('int_traffic__observed_cells') }}
    anti join replaced_links using (variant, link_id)
),

flows as (
    select
        *,
        dense_rank() over (
            order by from_lon, from_lat, to_lon, to_lat, direction, offset_shape, offset_mean_m, offset_sd_m
        ) as lane_no
    from {{ ref('int_traffic__leg_flows') }}
    where origin != 'ais'
),

lanes as (
    select distinct
        lane_no, from_lon, from_lat, to_lon, to_lat, offset_sd_m,
        if(direction = 'forward', offset_mean_m, -offset_mean_m) as offset_mean_m,
        offset_shape = 'uniform' as is_uniform
    from flows
),

shares as (
    select unnest(spread_over_cells({'lanes': {{ rows_of('select * from lanes') }}}).cells, recursive := true)
)

select * from observed
union all by name
select
    variant,
    cell_id,
    link_id,
    direction,
    ship_type,
    size_class,
    true as is_under_way,
    share * ships_per_year * part_length_m / {{ metres_per_nm() }} * pace_h_per_nm as hours_per_year,
    1 / pace_h_per_nm as speed_kn,
    length_m,
    beam_m,
    draught_m,
    flow_id,
    leg,
    part_no
from flows
inner join shares using (lane_no)
