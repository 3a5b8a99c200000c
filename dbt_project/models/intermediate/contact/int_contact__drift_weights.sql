with causation as ({{ contact_causation('drift', 'drift_grounding') }})

select
    variant,
    streams.stream_no,
    if(
        streams.is_at_anchor,
        streams.unscaled_hours_per_year * rates.failures_at_anchor_per_hour,
        streams.unscaled_miles_per_year * rates.failures_per_nm
        + streams.unscaled_hours_per_year * rates.failures_per_hour
    ) as failures_per_year,
    failures_per_year * coalesce(causation.object_factor, 1) as object_weight,
    failures_per_year * coalesce(causation.shoal_factor, 1) as shoal_weight
from {{ ref('int_traffic__streams') }} as streams
inner join {{ ref('int_traffic__failure_rates') }} as rates using (variant, ship_type, size_class)
left join causation using (variant, link_id, ship_type)
where variant in (
    select variant from {{ ref('int_contact__targets') }} union select variant from {{ ref('int_structures__farms') }}
)
