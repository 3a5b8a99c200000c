select variants, drift_contacts(inputs) as result
from {{ ref('int_contact__drift_inputs') }}
