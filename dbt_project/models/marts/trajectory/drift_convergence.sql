select
    null::varchar as "variant",
    null::varchar as "start_id",
    null::varchar as "ship_id",
    null::varchar as "varied",
    null::integer as "level",
    null::varchar as "label",
    null::double as "probability",
    null::double as "standard_error"
where false
