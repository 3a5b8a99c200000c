select distinct
    variant,
    'built_in_ship' as code,
    'There is no ship_response: channels are sailed by the bulk carrier of Quy et al., in head seas of period 16 s.'
        as message
from {{ ref('int_channel__ships') }}
where is_built_in

union all

select variant, 'beyond_response', format(
    'Clearances of {:.1f} to {:.1f} m lie outside ship_response for {}, and the motion at its nearest clearance holds.',
    min(clearance_m), max(clearance_m), string_agg(distinct ship_id, ', ' order by ship_id)
)
from {{ ref('int_channel__segment_risks') }}
where is_beyond_response and clearance_m > 0
group by variant

union all

select distinct
    variant,
    'no_water_level',
    'There is neither water_levels nor channel.water_level_m: the water stands at the datum of the channels'' depths.'
from {{ ref('int_channel__segments') }} as segments
inner join {{ settings('channel') }} as options using (variant)
where depth_m is not null and station_id is null and options.water_level_m is null

union all

select variant, 'far_gauge', format(
    'A channel lies {:.0f} km from its nearest station of water_levels, where the tide may differ.',
    max(gauge_distance_km)
)
from {{ ref('int_channel__segments') }}
inner join {{ settings('metocean') }} using (variant)
where gauge_distance_km > far_station_km
group by variant
