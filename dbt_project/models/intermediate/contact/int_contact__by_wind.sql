with calls as not materialized (
    select first_variant, variants, result.by_wind from {{ ref('int_contact__drift_call') }}
),

sums as (
    select first_variant, target_no, direction_from_deg, beaufort, sum(frequency_per_year) as unscaled_per_year
    from (select first_variant, unnest(by_wind, max_depth := 2) from calls)
    group by all
)

select variant, target_no, direction_from_deg, beaufort, unscaled_per_year
from sums
inner join (select first_variant, unnest(variants) as variant from calls) using (first_variant)
