select
    null::varchar as "variant",
    null::varchar as "wind_farm_id",
    null::integer as "hour",
    null::double as "p_drift",
    null::double as "p_activity",
    null::double as "p_allision",
    null::double as "p_allision_error"
where false
