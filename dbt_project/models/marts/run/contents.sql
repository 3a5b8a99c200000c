select mart, is_possible, needs from {{ source('study', 'contents') }}
