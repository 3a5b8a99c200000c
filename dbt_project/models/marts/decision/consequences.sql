with oil as (
    select
        variant, scope, subject, hazard,
        sum(frequency_per_year * spill_share) as spills,
        sum(frequency_per_year * bunker_outflow_t) as bunker_t,
        sum(frequency_per_year * cargo_outflow_t) as cargo_t
    from {{ ref('int_decision__accidents') }}
    group by all
),

damage as (
    select
        variant, {{ subject_columns('wind_farm_id', 'object_id') }}, hazard,
        sum(damage_per_year) as damage,
        bool_or(capacity_mj is null) as lacks_capacity
    from {{ ref('object_damage') }}
    group by all
),

parts as (
    select
        variant, scope, subject, hazard, accident, spills, bunker_t, cargo_t, damage, lacks_capacity,
        -- Null where nothing of it has a price.
        list_sum([
            frequency_per_year
            * case accident when 'contact' then per_contact when 'collision' then per_collision else per_grounding end,
            damage * per_damaged_object,
            coalesce(bunker_t + cargo_t, 0) * per_tonne_of_oil
        ]) as loss
    from {{ ref('risk_summary') }}
    inner join {{ ref('hazards') }} using (hazard)
    inner join {{ settings('costs') }} using (variant)
    left join oil using (variant, scope, subject, hazard)
    left join damage using (variant, scope, subject, hazard)
    where scope != 'study' or accident != 'contact'
)

select
    totals.variant,
    totals.scope,
    totals.subject,
    totals.hazard,
    totals.frequency_per_year,
    -- A sum over only some of the objects would pass for that of all.
    if(bool_or(accident = 'contact') and not coalesce(bool_or(lacks_capacity), false), coalesce(sum(damage), 0), null)
        as damage_per_year,
    coalesce(sum(spills), 0) as spills_per_year,
    coalesce(sum(bunker_t), 0) as bunker_outflow_t_per_year,
    coalesce(sum(cargo_t), 0) as cargo_outflow_t_per_year,
    coalesce(sum(bunker_t + cargo_t), 0) as oil_outflow_t_per_year,
    sum(loss) as expected_loss_per_year
from {{ ref('risk_summary') }} as totals
left join parts on {{ counts_in('parts', 'totals') }}
group by all
order by totals.variant, totals.scope desc, totals.subject, totals.hazard
