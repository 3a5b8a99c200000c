select * from {{ ref('int_incidents__calibration') }}
order by accident
