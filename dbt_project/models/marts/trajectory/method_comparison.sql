select
    null::varchar as "variant",
    null::varchar as "wind_farm_id",
    null::varchar as "method",
    null::varchar as "event",
    null::double as "frequency_per_year",
    null::double as "standard_error_per_year",
    null::double as "return_period_years",
    null::double as "ratio_to_samson"
where false
