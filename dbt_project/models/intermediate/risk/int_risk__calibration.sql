select hazard, null::double as factor
from {{ ref('hazards') }}
