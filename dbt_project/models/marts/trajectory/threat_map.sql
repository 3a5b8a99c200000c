select
    null::varchar as "variant",
    null::bigint as "cell_id",
    null::integer as "hour",
    null::double as "p_drift",
    null::double as "p_drift_error",
    null::double as "p_activity",
    null::double as "p_allision",
    null::double as "ship_hours_per_year",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
