-- A segment across midnight belongs to the day on which it starts, so a day needs the tracks of the day before.
with sources as (
    select
        links_variant,
        days.day,
        -- The pairs take as much memory again as the tracks.
        2 * days.row_count as row_count,
        days.rules.stationary_below_m_s,
        -- No segment is longer, also where a false position was taken out of it.
        3 * cleaned.cleaning.max_gap_s + cleaned.cleaning.thin_s as longest_step_s,
        list(struct_pack(
            pieces_batch_id := source.batch_id, source.tracks_batch_id, source.breaks_s, source.partial_outages
        ) order by source.day) as sources
    from {{ ref('int_ais__assignment_days') }} as days
    inner join {{ ref('int_ais__days') }} as cleaned using (tracks_variant, day)
    inner join {{ ref('int_ais__assignment_days') }} as source using (links_variant)
    where source.day between days.day - 1 and days.day
    group by all
)

select
    md5_number_lower(concat_ws('|', day, sources, distance_m, apart_s, company_m_s)) as batch_id,
    variant,
    day,
    row_count,
    longest_step_s,
    sources,
    struct_pack(distance_m, apart_s, stationary_below_m_s, company_m_s) as rules
from sources
inner join {{ ref('int_encounters__variants') }} using (links_variant)
where variant = listed_variant
