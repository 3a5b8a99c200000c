select variant, position, weather_variant, tracks_variant, links_variant
from {{ source('study', 'variants') }}
