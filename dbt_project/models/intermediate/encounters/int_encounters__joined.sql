{% set of_all_spells = 'from_s, to_s, close_s, steady_s, first_ahead_m, first_abeam_m, last_ahead_m, last_abeam_m' %}

-- Only spells near the end of a day, or of a part of one, can go on in the next.
with open_spells as not materialized (
    select days.variant, days.day, days.rules.apart_s, spells.* exclude (batch_id)
    from {{ ref('int_encounters__spells') }} as spells
    inner join {{ ref('int_encounters__days') }} as days using (batch_id)
    where is_open
),

repeated as (
    select *
    from open_spells
    semi join (select variant, mmsi, other_mmsi from open_spells group by all having count(*) > 1)
        using (variant, mmsi, other_mmsi)
),

joined as (
    select
        arg_min(numbered, (distance_m, from_s)) as nearest,
        min(from_s) as from_s,
        max(to_s) as to_s,
        sum(close_s) as close_s,
        sum(steady_s) as steady_s,
        {% for axis in ['ahead', 'abeam'] %}
            arg_min(first_{{ axis }}_m, from_s) as first_{{ axis }}_m,
            arg_max(last_{{ axis }}_m, to_s) as last_{{ axis }}_m,
        {% endfor %}
    from {{ numbered_spells('repeated', 'variant, mmsi, other_mmsi', 'apart_s') }} as numbered
    group by variant, mmsi, other_mmsi, spell_no
)

select nearest.* exclude (spell_no, apart_s, {{ of_all_spells }}), {{ of_all_spells }} from joined
