select
    variant,
    responses.ship_id,
    responses.is_built_in,
    options.draught_m,
    options.hs_m,
    options.correlation,
    options.acceptable_probability,
    case
        when count(distinct responses.draught_m) <= 1 then max(responses.draught_m)
        else error(format(
            'Input fault: ship ''{}'' has several draughts in ship_response. Give each its own ship_id.', ship_id
        ))
    end as own_draught_m
from {{ ref('int_channel__responses') }} as responses
inner join {{ settings('channel') }} as options using (variant)
group by
    variant, responses.ship_id, responses.is_built_in,
    options.draught_m, options.hs_m, options.correlation, options.acceptable_probability
