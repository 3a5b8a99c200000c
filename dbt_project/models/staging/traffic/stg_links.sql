select
    variant,
    link_id,
    leg,
    from_lon,
    from_lat,
    to_lon,
    to_lat,
    width_m,
    causation,
    risk_reduction,
    extension_from_m,
    extension_to_m
from {{ source('lake', 'links') }}
inner join {{ source('study', 'variant_files') }} using (file_id)
