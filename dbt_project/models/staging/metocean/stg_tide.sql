{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.tide,
    given.step,
    given.u_east_m_s,
    given.v_north_m_s
from {{ source('lake', 'tide') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
