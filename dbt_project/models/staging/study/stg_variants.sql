select variant, position, climate, feed, survey
from {{ source('study', 'variants') }}
