{{ config(materialized='incremental_by_day', meta={'batches': 'int_ais__days'}) }}

with measured as materialized (
    select batch_id, mmsi, class_b_share, measure_habits(points) as habits
    from {{ ref('int_ais__tracks') }}
    where
        {{ in_round('day') }}
        and list_contains(getvariable('batch_ids'), batch_id)
        and {{ in_ship_part('mmsi') }}
)

select * exclude (habits), unnest(habits) from measured
