select
    types.ship_type,
    lengths.length_m::double as length_m,
    estimated_gross_tonnage(
        lengths.length_m, lengths.length_m / types.length_per_beam, types, {{ constants('hull_constants') }}
    ) as gross_tonnage
from {{ ref('ship_types') }} as types
cross join generate_series(5, 400) as lengths (length_m)
