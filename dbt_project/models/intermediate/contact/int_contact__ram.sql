{% set on_objects = "if(ram.model = 'geometric', passages_per_year * ram.causation, miles_per_year * ram.errors_per_nm)" %}
{% set on_shoals = on_objects | replace('ram.causation', 'ram.grounding_causation') %}
{% set extension = "if(ram.model = 'geometric', coalesce(extension_m, ram.max_extension_m), 'inf'::double)" %}
{% set with_settings %} inner join {{ settings('ram') }} as ram using (variant) {% endset %}
{% set changes %}
    select course_change_deg::double as course_change_deg, probability::double as probability from {{ ref('course_changes') }}
{% endset %}

with calls as (
    select
        variant,
        {
            'targets': {{ contact_targets() }},
            'streams': {{ contact_streams('ram', on_objects, 'powered_grounding', on_shoals, with_settings, extension) }},
            'changes': {{ rows_of(changes) }},
            'settings': {{ settings_of('ram') }},
            'contact': {{ settings_of('contact') }}
        } as inputs
    from {{ ref('stg_variants') }} as variants
)

{{ once_per_distinct('ram_contacts', 'calls') }}
