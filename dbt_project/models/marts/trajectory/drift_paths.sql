select
    null::varchar as "variant",
    null::varchar as "origin",
    null::varchar as "origin_id",
    null::integer as "path_no",
    null::boolean as "enters_farm",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
