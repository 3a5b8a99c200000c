select
    null::varchar as "variant",
    null::varchar as "start_id",
    null::varchar as "ship_id",
    null::varchar as "wind_farm_id",
    null::integer as "hour",
    null::double as "probability",
    null::double as "standard_error",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
