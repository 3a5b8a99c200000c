with found as (
    select 'base' as variant, code, message from {{ source('study', 'warnings') }}
)

select distinct variant, code, message
from found
-- A variant repeats none of the base case's warnings.
where variant = 'base' or code not in (select code from found where variant = 'base')
order by variant != 'base', variant, code, message
