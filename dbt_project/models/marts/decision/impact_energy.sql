{% set displacement_t = 'list_sum([loading.share * loading.displacement_t for loading in loadings])' %}

with classes as (
    select
        variant,
        ship_type,
        size_class,
        {{ weighted_mean(displacement_t, 'miles') }} as displacement_t,
        {{ weighted_mean('speed_kn', 'miles') }} * {{ m_s_per_kn() }} as speed_m_s,
        {{ weighted_mean('speed_kn ^ 2 + speed_sd_kn ^ 2', 'miles') }} * {{ m_s_per_kn() }} ^ 2 as square_m2_s2,
        sqrt(abs(square_m2_s2 - speed_m_s ^ 2)) as speed_sd_m_s
    from {{ sailing_ships() }}
    group by variant, ship_type, size_class
),

-- Either ship is as likely to be the one that is struck.
collisions as materialized (
    select
        pairs.*,
        1 + if(sideways_ships > 0, added_mass_sideways, added_mass_ahead) as struck_factor,
        1 + if(sideways_ships > 1, added_mass_sideways, added_mass_ahead) as striking_factor,
        (
            {% for one_factor, other_factor in [('struck', 'striking'), ('striking', 'struck')] %}
                + collision_energy_mj(
                    one.displacement_t * {{ one_factor }}_factor, one.speed_m_s, one.speed_sd_m_s,
                    other.displacement_t * {{ other_factor }}_factor, other.speed_m_s, other.speed_sd_m_s,
                    meeting_angle_deg
                )
            {% endfor %}
        ) / 2 as energy_mj
    from {{ ref('collision_by_class') }} as pairs
    inner join {{ ref('hazard_outcomes') }} using (hazard)
    inner join {{ settings('consequences') }} using (variant)
    left join classes as one using (variant, ship_type, size_class)
    left join classes as other
        on (pairs.variant, pairs.other_ship_type, pairs.other_size_class) = (other.variant, other.ship_type, other.size_class)
),

impacts as (
    select variant, hazard, ship_type, size_class, frequency_per_year, kinetic_energy_mj * mass_factor as energy_mj
    from {{ ref('int_decision__accidents') }}
    inner join {{ mass_factors() }} using (variant, hazard)
    where kinetic_energy_mj is not null
    union all
    select variant, hazard, ship_type, size_class, frequency_per_year / 2, energy_mj from collisions
    union all
    select variant, hazard, other_ship_type, other_size_class, frequency_per_year / 2, energy_mj from collisions
)

select
    variant,
    hazard,
    ship_type,
    size_class,
    sum(frequency_per_year) as frequency_per_year,
    {{ return_period('sum(frequency_per_year)') }} as return_period_years,
    any_value(classes.displacement_t) as displacement_t,
    {{ weighted_mean('energy_mj', 'frequency_per_year') }} as mean_energy_mj
from impacts
left join classes using (variant, ship_type, size_class)
where frequency_per_year > 0
group by all
order by all
