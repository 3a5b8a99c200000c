with trajectory_settings as (
    select variant, struct_pack(*columns(* exclude (variant))) as trajectory from {{ settings('trajectory') }}
),

drift_settings as (
    select variant, struct_pack(*columns(* exclude (variant))) as drift from {{ settings('drift') }}
),

metocean_settings as (
    select variant, struct_pack(*columns(* exclude (variant))) as metocean from {{ settings('metocean') }}
)

select variant, weather_variant, trajectory, drift, metocean
from {{ ref('stg_variants') }}
inner join trajectory_settings using (variant)
inner join drift_settings using (variant)
inner join metocean_settings using (variant)
