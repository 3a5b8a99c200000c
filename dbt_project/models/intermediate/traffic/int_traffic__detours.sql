{% set legs %}
    select link_id, leg, from_lon, from_lat, to_lon, to_lat, length_m, is_closed
    from {{ ref('int_traffic__legs') }} as legs
    where legs.variant = closures.variant
{% endset %}

select
    variant,
    link_id as closed_link_id,
    unnest(
        find_detour({'variant': variant, 'closed_link_id': link_id, 'via': via, 'legs': {{ rows_of(legs) }}}).links,
        recursive := true
    )
from {{ source('study', 'link_closures') }} as closures
