select
    types.ship_type,
    lengths.length_m::double as length_m,
    {{ gross_tonnage('types', 'lengths.length_m', 'lengths.length_m / types.length_per_beam') }} as gross_tonnage
from {{ ref('ship_types') }} as types
cross join generate_series(5, 400) as lengths (length_m)
