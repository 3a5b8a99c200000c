select
    null::varchar as "variant",
    null::varchar as "wind_farm_id",
    null::integer as "ring",
    null::double as "ring_to_km",
    null::varchar as "octant",
    null::integer as "hour",
    null::double as "p_drift",
    null::double as "p_activity",
    null::double as "p_allision",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
