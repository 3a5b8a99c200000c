select hazards.hazard, calibration.factor
from {{ ref('hazards') }} as hazards
left join {{ ref('incident_calibration') }} as calibration using (accident)
