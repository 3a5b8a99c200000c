select hazards.hazard, calibration.factor
from {{ ref('hazards') }} as hazards
inner join {{ ref('int_incidents__calibration') }} as calibration using (accident)
