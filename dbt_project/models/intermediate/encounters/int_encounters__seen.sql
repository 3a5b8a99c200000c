{{ config(materialized='ephemeral') }}
{# Our assumption: one ship's place as seen from another is unsure by this much. #}
{% set noise_m = 20 %}
{% set ends = 'first_ahead_m, first_abeam_m, last_ahead_m, last_abeam_m' %}

with spells as (
    select days.variant, days.day, spells.* exclude (batch_id)
    from {{ ref('int_encounters__spells') }} as spells
    inner join {{ ref('int_encounters__days') }} as days using (batch_id)
    where mmsi is not null
),

whole as (
    select * from spells anti join {{ ref('int_encounters__joined') }} using (variant, mmsi, other_mmsi, is_open)
    union all by name
    select * from {{ ref('int_encounters__joined') }}
)

select
    variant,
    tracks_variant,
    links_variant,
    whole.* exclude (variant, is_open, steady_s, {{ ends }}),
    case
        when angle_deg <= min_angle_deg then 'overtaking'
        when angle_deg >= 180 - min_angle_deg then 'head_on'
        else 'crossing'
    end as kind,
    last_ahead_m - first_ahead_m as ahead_m,
    last_abeam_m - first_abeam_m as abeam_m,
    sqrt(ahead_m * ahead_m + abeam_m * abeam_m) as shift_m,
    -- Ships that follow each other are nearest wherever noise has it.
    time_s > from_s + 1e-3 and time_s < to_s - 1e-3 and (shift_m > {{ noise_m }} or close_s < 60) as has_passed,
    -- The first holds for a tug that comes and goes, and the second for a tow that turns or has noisy positions.
    steady_s >= company_s - 1e-3 or (close_s >= company_s - 1e-3 and shift_m < company_m_s * close_s) as keeps_company,
    {{ in_area('lon', 'lat', 'area') }} as is_in_area,
    -- A sample holds a pair only if it holds both ships.
    per_year_factor / sample_share as per_year
from {{ with_harbour('whole') }} as whole
inner join {{ ref('int_encounters__variants') }} using (variant)
inner join {{ ref('int_ais__observed_days') }} using (tracks_variant, day)
cross join {{ ref('stg_area') }} as area
-- A ship that swings at anchor is not under way.
{% for mmsi in ['mmsi', 'other_mmsi'] %}
    anti join (select tracks_variant as of_variant, mmsi as of_ship, from_s, until_s from {{ ref('int_anchor__seen') }})
        as anchored_{{ mmsi }}
        on
            tracks_variant = anchored_{{ mmsi }}.of_variant and whole.{{ mmsi }} = anchored_{{ mmsi }}.of_ship
            and time_s between anchored_{{ mmsi }}.from_s and anchored_{{ mmsi }}.until_s
{% endfor %}
