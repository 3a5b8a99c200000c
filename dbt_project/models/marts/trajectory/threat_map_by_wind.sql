select
    null::varchar as "variant",
    null::bigint as "cell_id",
    null::varchar as "wind_quadrant",
    null::double as "p_drift",
    null::double as "p_allision",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
