{# The 95th percentile of a normal distribution, in standard deviations. #}
{% macro p95_sds() -%} 1.6448536 {%- endmacro %}


{# The standard deviation of ln L for a length that no evidence supports: a factor of three at the 95th percentile. #}
{% macro unfounded_spread() -%} 0.67 {%- endmacro %}


{# By tracks_variant and ship that serves a farm: the farms that it serves. #}
{% macro service_craft() -%}
    (
        select tracks_variant, mmsi, list(wind_farm_id order by wind_farm_id) as served_farm_ids
        from {{ ref('int_structures__callers') }}
        where is_service_craft
        group by all
    )
{%- endmacro %}


{# By variant and class_no of the streams: who its ships are, and the share of their hours with a guessed size. #}
{% macro stream_classes() -%}
    (
        select
            variant, class_no, link_id, ship_type, size_class, is_in_harbour,
            {{ weighted_mean('guessed_share', 'unscaled_hours_per_year') }} as guessed_share
        from {{ ref('int_traffic__streams') }}
        group by all
    )
{%- endmacro %}


{# The sums that stand beside a frequency, for rows that have these columns. #}
{% macro sums_beside() -%}
    {% for column in ['guessed_per_year', 'in_harbour_per_year', 'service_craft_per_year'] -%}
        coalesce(sum({{ column }}), 0) as {{ column }}{{ ',' if not loop.last }}
    {% endfor %}
{%- endmacro %}


{# A query of contacts and groundings and what stands beside them, to sum by variant, hazard and `key`. #}
{% macro contacts_beside(key) -%}
    select
        variant,
        hazard,
        {{ key }},
        sum(contacts.frequency_per_year) as frequency_per_year,
        sum(contacts.frequency_per_year * guessed_share) as guessed_per_year,
        sum(if(is_in_harbour, contacts.frequency_per_year, 0)) as in_harbour_per_year,
        0 as service_craft_per_year
    from {{ ref('int_contact__by_class') }} as contacts
    left join {{ stream_classes() }} using (variant, class_no)
    group by all
    union all
    select variant, hazard, {{ key }}, 0, 0, 0, frequency_per_year from {{ ref('int_contact__by_service') }}
{%- endmacro %}


{# Whether a position lies in a harbour. `cells` is the row of int_harbours__cells for its cell, or nulls. #}
{% macro in_harbour(cells, lon, lat) -%}
    if({{ cells }}.geometry is null, false, cell_part_holds({{ cells }}.geometry, {{ lon }}, {{ lat }}))
{%- endmacro %}


{# A relation's rows, each with the harbour_id at its lon and lat, or null. #}
{% macro with_harbour(relation) -%}
    (
        select places.*, if({{ in_harbour('cells', 'places.lon', 'places.lat') }}, cells.harbour_id, null) as harbour_id
        from {{ relation }} as places
        left join {{ ref('int_harbours__cells') }} as cells on cell_at(places.lon, places.lat) = cells.cell_id
    )
{%- endmacro %}


{# A query: the lines of a relation that enter a harbour, cut at its outline. See cut_at_harbours. #}
{% macro harbour_cuts(relation) -%}
    with harbour_calls as materialized (
        select cut_at_harbours({
            'lines': {{ rows_of('select distinct from_lon, from_lat, to_lon, to_lat from ' ~ relation) }},
            'outlines': outlines
        }) as result
        from (
            select list(struct_pack(harbour_id, geometry) order by harbour_id) as outlines
            from {{ ref('int_harbours__outlines') }}
            having count(*) > 0
        )
    )

    select unnest(result.cuts, recursive := true) from harbour_calls
{%- endmacro %}


{# The factors on a guessed ship's length and draught, for one `band` of its row of int_ais__guessed_classes. #}
{% macro band_factors(band) -%}
    {%- set longest_ship_m = 400 -%}
    {%- set factor = 'least(' ~ band ~ '.factor, greatest(' ~ longest_ship_m ~ ' / length_m, 1))' -%}
    'factor': {{ factor }}, 'draught_factor': 1 + draught_slope * ({{ factor }} - 1)
{%- endmacro %}


{#
    The streams as the contact models take them, with the farms that their ships serve. The longest few ram furthest and
    the deepest few ground most, so for those hazards the guessed ships are parted among the sizes that they may have.
    A deeper draught is for groundings alone: it is too unsure to keep a ship from an object behind a bank.
#}
{% macro contact_streams(model) -%}
    {% set is_ram = model == 'ram' -%}
    select
        variant, served_farm_ids, class_no, link_no, size_class, is_off_route, from_lon, from_lat, to_lon, to_lat,
        gaps_m, {{ 'turn_share,' if is_ram }} is_uniform, offset_mean_m, offset_sd_m, speed_kn,
        length_m * band.factor as length_m, beam_m * band.factor as beam_m,
        draught_m * if(band.of_objects > 0, 1, band.draught_factor) as draught_m,
        air_draught_m * band.factor as air_draught_m, wind_area_m2 * band.factor ^ 2 as wind_area_m2,
        displacement_t * band.factor ^ 3 as displacement_t, {{ 'extension_m,' if is_ram }}
        object_weight * band.of_objects as object_weight, shoal_weight * band.of_shoals as shoal_weight
    from (
        select
            streams.* exclude (extension_m), {{ 'weights.extension_m,' if is_ram }} object_weight, shoal_weight,
            if(length_bands is null, 0, coalesce(guessed_share, 0)) as parted,
            seabeds.variant is not null as has_shoals,
            unnest(flatten([
                {% if is_ram %}
                    [
                        {
                            'of_objects': parted * one.share, 'of_shoals': if(has_shoals, 0, parted * one.share),
                            {{ band_factors('one') }}
                        }
                        for one in length_bands
                    ],
                {% endif %}
                [
                    {'of_objects': 0, 'of_shoals': if(has_shoals, parted * one.share, 0), {{ band_factors('one') }} }
                    for one in length_bands
                ],
                [{
                    'of_objects': {{ '1 - parted' if is_ram else 1 }},
                    'of_shoals': {{ '1 - parted' if is_ram else 'if(has_shoals, 1 - parted, 1)' }},
                    'factor': 1,
                    'draught_factor': 1
                }]
            ])) as band
        from {{ ref('int_traffic__streams') }} as streams
        inner join {{ ref('int_contact__' ~ model ~ '_weights') }} as weights using (variant, stream_no)
        left join {{ ref('int_ais__guessed_classes') }} using (variant, ship_type, size_class)
        left join (select distinct variant from {{ ref('int_structures__seabed') }}) as seabeds using (variant)
    )
    where band.of_objects + band.of_shoals > 0
{%- endmacro %}


{# Those of the main calls, in which service craft only ground. int_contact__service_call has their contacts. #}
{% macro passing_streams(model) -%}
    select * exclude (served_farm_ids) replace (if(len(served_farm_ids) > 0, 0, object_weight) as object_weight)
    from ({{ contact_streams(model) }})
{%- endmacro %}


{# The failures of a row of int_trajectory__failures, but for those of the ships that serve this farm. #}
{% macro failures_threatening(wind_farm_id) -%}
    if(
        fleets is null,
        failures_per_year,
        coalesce(list_sum([
            fleet.failures_per_year
            for fleet in fleets
            if list_contains(fleet.served_farm_ids, {{ wind_farm_id }}) is not true
        ]), 0)
    )
{%- endmacro %}
