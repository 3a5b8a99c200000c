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

lanes as (
    select * from {{ ref('int_ais__lanes') }}
),

with_lanes as (
    select classes.*, lanes.share, lanes.offset_mean_m, lanes.offset_sd_m
    from classes
    inner join lanes using (links_variant, link_id, direction, ship_type, size_class)

    union all

    -- A class with too few passages for lanes of its own takes those of its direction.
    select classes.*, of_direction.share, of_direction.offset_mean_m, of_direction.offset_sd_m
    from classes
    anti join lanes using (links_variant, link_id, direction, ship_type, size_class)
    inner join lanes as of_direction using (links_variant, link_id, direction)
    where of_direction.ship_type is null
)

select
    * exclude (share) replace (
        ships_per_year * share as ships_per_year,
        observed_passages * share as observed_passages
    ),
    'normal' as offset_shape
from with_lanes
