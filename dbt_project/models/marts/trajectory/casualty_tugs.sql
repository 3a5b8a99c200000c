select
    null::varchar as "casualty_id",
    null::varchar as "target_id",
    null::varchar as "target_kind",
    null::varchar as "tug_id",
    null::boolean as "can_hold",
    null::double as "arrival_h",
    null::double as "in_time_share"
where false
