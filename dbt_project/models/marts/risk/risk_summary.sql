{{ config(contract={"enforced": false}) }}
select 'base' as variant, 'study' as scope, '' as subject, 'all' as hazard, 0::double as frequency_per_year, null::double as return_period_years
where false
