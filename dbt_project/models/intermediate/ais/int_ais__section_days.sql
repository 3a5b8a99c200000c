-- By leg, so that a new day which moves the sections of one link leaves the other links' sums alone.
with legs as (
    select
        links_variant,
        leg_no,
        list(struct_pack(section_no, from_m, to_m) order by section_no) as sections,
        count(*) over (partition by links_variant) as leg_count
    from {{ ref('int_ais__sections') }}
    inner join {{ ref('int_traffic__original_legs') }} using (links_variant, link_id, leg)
    group by links_variant, leg_no
)

select
    days.* replace (
        md5_number_lower(concat_ws('|', batch_id, leg_no, sections)) as batch_id,
        row_count // leg_count as row_count
    ),
    days.batch_id as settled_batch_id,
    leg_no,
    sections
from {{ ref('int_ais__settled_days') }} as days
inner join legs using (links_variant)
