select
    variant as survey,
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
from {{ lake('links') }}
where variant in (select survey from {{ ref('stg_variants') }})
