{{ config(materialized='ephemeral') }}

with streams as materialized (
    select
        parties.* exclude (variant, link_id, ship_type, size_class),
        variants.position as variant_no,
        settings.min_angle_deg,
        cells.cell_id,
        cells.link_id is null as is_off_route,
        row_number() over () as stream_no,
        cells.hours_per_year,
        cells.course_deg,
        cells.speed_kn,
        cells.length_m,
        cells.beam_m,
        greatest(1 - coalesce(own_tracks.own_share, 0), 0) as other_ships_share
    from {{ ref('int_traffic__cell_hours') }} as cells
    inner join {{ ref('int_collision__parties') }} as parties
        on
            (cells.variant, cells.ship_type, cells.size_class) = (parties.variant, parties.ship_type, parties.size_class)
            and coalesce(cells.link_id, {{ off_route() }}) = parties.link_id
    inner join {{ ref('stg_variants') }} as variants on cells.variant = variants.variant
    inner join {{ settings('collision') }} as settings on cells.variant = settings.variant
    left join {{ ref('int_collision__own_tracks') }} as own_tracks
        on
            (variants.links_variant, cells.cell_id, cells.ship_type, cells.size_class)
            = (own_tracks.links_variant, own_tracks.cell_id, own_tracks.ship_type, own_tracks.size_class)
    where cells.is_under_way and cells.hours_per_year > 0
),

{% set angle_deg = angle_between('one.course_deg', 'other.course_deg') %}

pairs as (
    select
        one.variant_no,
        one.cell_id,
        {{ pair_parties() }},
        case
            when {{ angle_deg }} < one.min_angle_deg then 'overtaking'
            when {{ angle_deg }} > 180 - one.min_angle_deg then 'head_on'
            else 'crossing'
        end as hazard,
        -- Nearly parallel courses count as parallel, so that ships which only follow each other never meet.
        one.hours_per_year * other.hours_per_year * if(one.class_no = other.class_no, one.other_ships_share, 1)
        * cell_encounters_per_year(
            case hazard when 'overtaking' then 1 when 'head_on' then -1 else cos(radians({{ angle_deg }})) end,
            {{ pair_hulls() }}
        ) * {{ pair_causation('hazard', ['crossing', 'head_on', 'overtaking']) }} as frequency_per_year
    from streams as one
    inner join streams as other using (variant_no, cell_id)
    where one.is_off_route and (not other.is_off_route or one.stream_no < other.stream_no)
)

select * from pairs
