select setting, value, unit, meaning, source, is_default
from {{ source('study', 'assumptions') }}
where variant = 'base'
order by setting
