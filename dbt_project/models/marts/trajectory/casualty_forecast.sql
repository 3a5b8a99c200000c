select
    null::varchar as "casualty_id",
    null::varchar as "target_id",
    null::varchar as "target_kind",
    null::integer as "hour",
    null::double as "probability",
    null::double as "standard_error",
    null::double as "earliest_h",
    null::double as "median_h"
where false
