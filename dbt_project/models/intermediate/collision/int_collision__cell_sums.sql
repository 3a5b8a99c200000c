with streams as (
    select streams.*, struct_pack(speed_kn, length_m, beam_m) as ship, settings.min_angle_deg
    from {{ ref('int_collision__cell_streams') }} as streams
    inner join {{ settings('collision') }} as settings using (variant)
),

pairs as (
    select
        variant,
        cell_id,
        one.party_no,
        other.party_no as other_party_no,
        one.ship,
        other.ship as other_ship,
        one.hours_per_year * other.hours_per_year * if(one.class_no = other.class_no, one.other_ships_share, 1)
            as paired_hours,
        {{ angle_between('one.course_deg', 'other.course_deg') }} as angle_deg,
        case
            when angle_deg < one.min_angle_deg then 'overtaking'
            when angle_deg > 180 - one.min_angle_deg then 'head_on'
            else 'crossing'
        end as hazard,
        -- Nearly parallel courses count as parallel, so that ships which only follow each other never meet.
        case hazard when 'overtaking' then 1 when 'head_on' then -1 else cos(radians(angle_deg)) end as cosine
    from streams as one
    inner join streams as other using (variant, cell_id)
    where one.is_off_route and (not other.is_off_route or one.stream_no < other.stream_no)
),

-- Apart from the sums, or DuckDB would call the UDF once for each grouping set.
frequencies as (
    select
        pairs.variant,
        pairs.hazard,
        pairs.cell_id,
        pairs.party_no,
        pairs.other_party_no,
        pairs.paired_hours * cell_encounters_per_year(pairs.cosine, pairs.ship, pairs.other_ship)
        * sqrt(one.causation * other.causation) as frequency_per_year
    from pairs
    inner join {{ ref('int_collision__parties') }} as one on pairs.party_no = one.party_no and pairs.hazard = one.hazard
    inner join {{ ref('int_collision__parties') }} as other
        on pairs.other_party_no = other.party_no and pairs.hazard = other.hazard
)

select variant, hazard, cell_id, party_no, other_party_no, sum(frequency_per_year) as frequency_per_year
from frequencies
group by variant, hazard, grouping sets ((cell_id), (party_no, other_party_no))
