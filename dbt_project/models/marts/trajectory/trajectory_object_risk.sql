select
    null::varchar as "variant",
    null::varchar as "object_id",
    null::varchar as "wind_farm_id",
    null::double as "frequency_per_year",
    null::double as "standard_error_per_year",
    null::double as "return_period_years",
    null::double as "lon",
    null::double as "lat",
    null::blob as "geometry"
where false
