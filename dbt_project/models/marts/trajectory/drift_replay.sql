select
    null::varchar as "variant",
    null::varchar as "start_id",
    null::varchar as "ship_id",
    null::integer as "hour",
    null::double as "replay_probability",
    null::double as "replay_error",
    null::double as "scenario_probability",
    null::double as "scenario_error",
    null::double as "difference",
    null::integer as "replayed_starts",
    null::integer as "skipped_starts",
    null::varchar as "current_source",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
