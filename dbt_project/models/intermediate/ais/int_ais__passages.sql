select
    links_variant,
    day,
    mmsi,
    passage_no,
    link_id,
    section_no,
    leg,
    direction,
    ship_type,
    size_class,
    length_m,
    beam_m,
    per_year_factor,
    round(max(draught_m), 2) as draught_m,
    bool_or(is_draught_reported) as is_draught_reported,
    sum(offset_sum_m2) / sum(along_m) as offset_m,
    any_value(section_length_m) as section_length_m,
    min(start_s) as start_s,
    max(end_s) as end_s,
    sum(duration_s) as duration_s,
    sum(along_m) as along_m,
    sum(speed_sum_m2_s) / sum(along_m) / {{ m_s_per_kn() }} as speed_kn
from {{ ref('int_ais__classed_parts') }}
group by
    links_variant, day, mmsi, passage_no, link_id, section_no, leg, direction,
    ship_type, size_class, length_m, beam_m, per_year_factor
