select variant, unnest(generate_series(1, options.hours))::int as hour
from {{ ref('int_trajectory__variants') }}
inner join {{ settings('trajectory') }} as options using (variant)
where has_map
