select
    variant,
    link_id,
    direction,
    ship_type,
    size_class,
    ships_per_year,
    speed_kn,
    speed_sd_kn,
    coalesce(pace_factor, 1) as pace_factor,
    -- A uniform flow is kept as its mean and spread too, so that every sum treats the two alike.
    if(offset_sd_m is null, 'uniform', 'normal') as offset_shape,
    if(offset_sd_m is null, (offset_min_m + offset_max_m) / 2, offset_mean_m) as offset_mean_m,
    coalesce(offset_sd_m, (offset_max_m - offset_min_m) / sqrt(12)) as offset_sd_m,
    length_m,
    beam_m,
    draught_m,
    wind_area_m2,
    air_draught_m,
    ballast_share,
    coalesce(from_share, 0) as from_share,
    coalesce(to_share, 1) as to_share,
    coalesce(self_overtaking_share, 0) as self_overtaking_share,
    coalesce(self_meeting_share, 0) as self_meeting_share
from {{ source('lake', 'traffic') }}
inner join {{ source('study', 'variant_files') }} using (file_id)
