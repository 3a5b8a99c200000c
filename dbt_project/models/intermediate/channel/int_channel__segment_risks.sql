select variant, channel_id, ship_id, unnest(result.segments, max_depth := 2)
from {{ ref('int_channel__transits_call') }}
