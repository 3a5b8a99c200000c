{# Do not edit: `make docs` writes this from flows/inputs. #}
select
    uses.variant,
    uses.file_position,
    given.file_id,
    given.line,
    given.from_link_id,
    given.to_link_id,
    given.share
from {{ source('lake', 'turns') }} as given
inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id
