with this_run as (
    select
        run.run_id,
        run.run_at,
        summary.variant,
        summary.scope,
        summary.subject,
        summary.hazard,
        summary.frequency_per_year,
        verdicts.farm_verdict as verdict,
        run.inputs_fingerprint,
        run.settings_fingerprint,
        run.searoom_version
    from {{ ref('run_info') }} as run
    -- A run with no risk to report still leaves a row.
    left join {{ ref('risk_summary') }} as summary on true
    left join (select distinct variant, wind_farm_id, farm_verdict from {{ ref('verdicts') }}) as verdicts
        on
            (summary.variant, summary.scope, summary.subject, summary.hazard)
            = (verdicts.variant, 'wind_farm', verdicts.wind_farm_id, 'all')
),

earlier as (
    select *, null::varchar as alert from this_run where false
    union all by name
    select * from {{ source('study', 'history') }} where run_id not in (select run_id from this_run)
),

last_run as (
    select variant, scope, subject, hazard, frequency_per_year as last_per_year, verdict as last_verdict
    from earlier
    qualify run_at = max(run_at) over ()
),

judged as (
    select
        this_run.*,
        case
            when scope != 'wind_farm' or hazard != 'all' then null
            when verdict != last_verdict then format(
                '{} has gone from {} to {} since the last run, with {:.3g} contacts a year where it had {:.3g}.',
                subject, last_verdict, verdict, frequency_per_year, last_per_year
            )
            when abs(frequency_per_year - last_per_year) > settings.jump_share * last_per_year then format(
                'The risk of {} has jumped from {:.3g} to {:.3g} contacts a year since the last run.',
                subject, last_per_year, frequency_per_year
            )
        end as alert
    from this_run
    left join last_run using (variant, scope, subject, hazard)
    left join {{ settings('run') }} as settings using (variant)
)

select * from (select * from earlier union all by name select * from judged)
order by run_at, variant, scope, subject, hazard
