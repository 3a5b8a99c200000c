select variant, weather_variant
from {{ ref('int_trajectory__variants') }}
inner join {{ settings('trajectory') }} as options using (variant)
where
    options.contact_count > 0
    and has_weather
    and variant in (select variant from {{ ref('int_trajectory__failures') }})
    and variant in (
        select variant from {{ ref('int_structures__farms') }}
        union
        select variant from {{ ref('int_structures__objects') }}
    )
