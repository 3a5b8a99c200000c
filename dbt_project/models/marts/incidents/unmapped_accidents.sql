select
    coalesce(reported_accident, '') as reported_accident,
    count(*) as record_count,
    count(*) filter (where fate = 'unmapped') as in_study_count
from {{ ref('int_incidents__records') }}
where accident is null
group by all
order by record_count desc, reported_accident
