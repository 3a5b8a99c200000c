{# Our assumptions. Chance passes 3.5 standard deviations once in 4,000 times, and a study has hundreds of places. #}
{% set least_sds, least_ratio, least_seen = 3.5, 1.25, 10 %}
{# Near a fork it is unsure whether a pass belongs to the node or to a link, so those must be further off. #}
{% set least_ratio_at_one_place = 1.5 %}
{# Our assumptions: two ids that begin and end so near each other, and come nearer still, may be one ship. #}
{% set ends_within_m, nearest_m, least_together_s = 100, 20, 1200 %}

with variants as (
    select * from {{ ref('int_encounters__variants') }} where variant = listed_variant
),

-- Those few that run across midnight count twice here, which spares joining them.
sparse as (
    select variant, sparse_above_s, avg((step_s > sparse_above_s)::int) as sparse_share
    from {{ ref('int_encounters__spells') }}
    inner join {{ ref('int_encounters__days') }} using (batch_id)
    inner join variants using (variant)
    cross join {{ ref('stg_area') }} as area
    where {{ in_area('lon', 'lat', 'area') }}
    group by all
),

doubles as (
    select variant, mmsi, other_mmsi, sum(close_s) / 3600 as hours
    from {{ ref('int_encounters__spells') }}
    inner join {{ ref('int_encounters__days') }} using (batch_id)
    cross join {{ ref('stg_area') }} as area
    where
        distance_m < {{ nearest_m }} and close_s >= {{ least_together_s }} and {{ in_area('lon', 'lat', 'area') }}
        and greatest(first_ahead_m ^ 2 + first_abeam_m ^ 2, last_ahead_m ^ 2 + last_abeam_m ^ 2)
        < {{ ends_within_m }} ^ 2
    group by all
),

-- Each place is judged, and all of its sort together. The root of a Poisson count has a standard deviation of a half.
excesses as (
    select
        variant,
        replace(kind, '_', '-') || ' ' || case
            when place = 'off_route' then 'off the routes'
            when place = 'harbour' then 'in harbours'
            when grouping(place_id) = 1 then if(place = 'link', 'on links', 'at nodes')
            else if(place = 'link', 'on link ', 'at node ') || place_id
        end as which,
        grouping(place_id) = 1 as is_pooled,
        place,
        kind,
        sum(seen_count) as seen,
        sum(seen_count) * sum(predicted_per_year) / sum(seen_per_year) as expected
    from {{ ref('int_encounters__compared') }}
    group by variant, place, kind, rollup(place_id)
    having
        seen >= {{ least_seen }} and 2 * (sqrt(seen) - sqrt(expected)) > {{ least_sds }}
        and seen > expected * if(is_pooled and place != 'node', {{ least_ratio }}, {{ least_ratio_at_one_place }})
    qualify is_pooled or not bool_or(is_pooled) over (partition by variant, place, kind)
)

select
    variant,
    'encounters_above_model' as code,
    format(
        'More ships pass each other than the collision model predicts, and by more than chance: {}{}. Where a '
        || 'timetable brings ships together within the hour, collision.shared_hours is off, or a table gives too few '
        || 'ships, the collisions there may be understated by as much. See marts.encounter_comparison.',
        array_to_string(list(
            which || if(expected >= 1, format(', {:.1f} times as many', seen / expected), '')
            || format(' ({:.0f} for {:.0f})', seen, expected)
            order by seen - expected desc, which
        )[:3], '; '),
        if(count(*) > 3, format('; and {} more', count(*) - 3), '')
    ) as message
from excesses
group by variant

union all

select
    variant,
    'encounters_same_ship',
    format(
        '{} pair(s) of ids, such as {}, sail as one ship for {:.1f} h in all. If one ship has two ids, as in two '
        || 'feeds, it counts twice in the traffic, the survey and the risks: give it one id. A craft that is carried '
        || 'or made fast looks the same.',
        count(*), arg_max(mmsi || ' and ' || other_mmsi, (hours, mmsi, other_mmsi)), sum(hours)
    )
from doubles
group by variant

union all

select
    variant,
    'encounters_sparse',
    format(
        '{:.0f} % of the encounters lie between positions over {:g} minutes apart. A ship can give way unseen in that '
        || 'time, so the least distances and kinds are rough, and the count holds only for ships that keep their '
        || 'courses. Give denser AIS.',
        100 * sparse_share, sparse_above_s / 60
    )
from sparse
where sparse_share > 0.2

union all

select
    variant,
    'encounters_sparse',
    'Ships are missing from the AIS for part of their way, and an encounter needs both to be heard. So the encounters '
    || 'fall short by about twice the share that the traffic does. The prediction rests on the same traffic.'
from variants
where tracks_variant in (
    select variant from {{ ref('int_ais__warnings') }} where code in ('ais_sparse', 'ais_partial_outage')
)

union all

select
    variant,
    'encounters_sample',
    format(
        'The AIS holds {:.3g} % of the ships, and so about {:.2g} % of the encounters. Yearly encounters are scaled '
        || 'up by that square, which holds only for a random sample of whole ships.',
        100 * sample_share, 100 * sample_share ^ 2
    )
from variants
where sample_share < 1
