with searched as (
    select
        variant,
        (select count(*) from {{ ref('int_routes__links') }} as links where links.links_variant = variant) as link_count,
        coalesce(summary.merchant_on_link_share, 0) as share
    from {{ ref('stg_variants') }} as variants
    inner join {{ ref('traffic_summary') }} as summary using (variant)
    where
        variant = variants.links_variant
        and summary.ais_observed_days is not null
        and variant not in (select variant from {{ ref('stg_links') }})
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
                'See links.csv in the output folder. To edit or keep them, copy it beside the study file and give it as `links`.',
                'See marts.links.'
            )
        )
    end as message
from searched
