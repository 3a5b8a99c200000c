# Do not edit: `make docs` writes this from flows/inputs.
models:
- {name: stg_ships, description: One row per variant and entry in a list of ships.}
- name: stg_turns
  description: One row per variant and pair of links that share a waypoint.
  data_tests:
  - sound:
      arguments:
        key: [variant, file_id, from_link_id, to_link_id]
- {name: stg_causation_factors, description: One row per variant and factor on the causation or the error rate.}
- {name: stg_objects, description: One row per variant and structure.}
- {name: stg_wind_farms, description: One row per variant and outline of a wind farm.}
- {name: stg_hindcast, description: One row per variant and place and time of a weather record.}
- name: stg_wind_rose
  description: One row per variant and wind sector and force.
  data_tests:
  - sound:
      arguments:
        key: [variant, file_id, direction_from_deg, beaufort, hs_m, tp_s, wind_speed_m_s]
- {name: stg_currents, description: One row per variant and place and time of a record of currents.}
- name: stg_tide
  description: One row per variant and step of the spring tide and of the neap tide.
  data_tests:
  - sound:
      arguments:
        key: [variant, file_id, tide, step]
- {name: stg_water_levels, description: One row per variant and place and time of a record of water levels.}
- {name: stg_shoals, description: One row per variant and shoal or depth contour.}
- {name: stg_bathymetry, description: One row per variant and node of a depth grid.}
- name: stg_channels
  description: One row per variant and segment of a channel.
  data_tests:
  - sound:
      arguments:
        key: [variant, file_id, channel_id, segment]
- name: stg_ship_response
  description: One row per variant and ship, speed, clearance and wave height.
  data_tests:
  - sound:
      arguments:
        key: [variant, file_id, ship_id, speed_kn, clearance_m, hs_m]
- {name: stg_tugs, description: 'One row per variant and tug, or tug and wind force.'}
- {name: stg_incidents, description: One row per variant and entry in a register of accidents.}
- name: stg_casualties
  description: One row per variant and ship adrift whose path is to be forecast.
  data_tests:
  - sound:
      arguments:
        key: [variant, casualty_id]
- name: stg_start_points
  description: One row per variant and place from which the threat map lets ships drift.
  data_tests:
  - sound:
      arguments:
        key: [variant, start_id]
- name: stg_drift_ships
  description: One row per variant and ship that the threat map lets drift.
  data_tests:
  - sound:
      arguments:
        key: [variant, ship_id]
- {name: stg_fairways, description: 'One row per variant and fairway, separation scheme or anchorage.'}
- {name: stg_coastline, description: One row per variant and stretch of coast or piece of land.}
- {name: stg_barriers, description: One row per variant and barrier against ships adrift.}
