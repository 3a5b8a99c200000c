with searched_variants as (
    select variant
    from {{ ref('stg_variants') }}
    semi join {{ ref('int_ais__observation') }} using (tracks_variant)
    where variant = links_variant and variant not in (select variant from {{ ref('stg_links') }})
),

shares as (
    select
        variant,
        sum(hours_per_year * speed_kn) filter (where link_id is not null and {{ is_merchant('ship_type') }})
        / nullif(sum(hours_per_year * speed_kn) filter (where is_under_way and {{ is_merchant('ship_type') }}), 0)
            as share
    from {{ ref('int_traffic__cell_hours') }}
    semi join searched_variants using (variant)
    group by variant
),

searched as (
    select shares.variant, count(links.link_id) as link_count, coalesce(any_value(shares.share), 0) as share
    from shares
    left join {{ ref('int_routes__links') }} as links on shares.variant = links.links_variant
    group by shares.variant
)

select
    variant,
    if(link_count = 0, 'no_links_found', 'links_found') as code,
    case
        when link_count = 0
            then 'The study gives no links, and its AIS shows no lane, so all traffic is off-route. '
                || 'Give more AIS or `links`, or lower routes.min_passages.'
        else format(
            'The study gives no links, so {} {} found in its AIS, holding {:.0f} % of the miles of ships other than '
            || 'fishing and pleasure craft. {}',
            link_count,
            if(link_count = 1, 'was', 'were'),
            100 * share,
            if(
                variant = 'base',
                'See links.csv in the output folder. To edit or keep them, '
                || 'copy it beside the study file and give it as `links`.',
                'See marts.links.'
            )
        )
    end as message
from searched
