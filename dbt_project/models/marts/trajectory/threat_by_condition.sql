select
    null::varchar as "variant",
    null::varchar as "wind_farm_id",
    null::varchar as "wind_quadrant",
    null::integer as "tide_start",
    null::double as "hours_after_flood",
    null::integer as "hour",
    null::double as "p_drift",
    null::double as "p_allision"
where false
