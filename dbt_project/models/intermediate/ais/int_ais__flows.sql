with passages as (
    select
        *,
        sum(speed_kn * along_m) over class / sum(along_m) over class as mean_speed_kn
    from {{ ref('int_ais__passages') }}
    window class as (partition by links_variant, link_id, direction, ship_type, size_class)
),

classes as (
    select
        links_variant,
        link_id,
        direction,
        ship_type,
        size_class,
        sum(along_m / link_length_m * per_year_factor) as ships_per_year,
        sum(along_m / link_length_m) as observed_passages,
        any_value(mean_speed_kn) as speed_kn,
        sqrt({{ weighted_mean('(speed_kn - mean_speed_kn) ^ 2', 'along_m') }}) as speed_sd_kn,
        {{ weighted_mean('length_m', 'along_m') }} as length_m,
        {{ weighted_mean('beam_m', 'along_m') }} as beam_m,
        {{ weighted_mean('draught_m', 'along_m') }} as draught_m
    from passages
    group by all
),

with_lanes as (
    select classes.*, unnest(coalesce(of_class.lanes, of_direction.lanes)) as lane
    from classes
    left join {{ ref('int_ais__lateral_shapes') }} as of_class using (links_variant, link_id, direction, ship_type, size_class)
    inner join {{ ref('int_ais__lateral_shapes') }} as of_direction using (links_variant, link_id, direction)
    where of_direction.ship_type is null
)

select
    * exclude (lane) replace (
        ships_per_year * lane.share as ships_per_year,
        observed_passages * lane.share as observed_passages
    ),
    'normal' as offset_shape,
    lane.offset_mean_m,
    lane.offset_sd_m
from with_lanes
