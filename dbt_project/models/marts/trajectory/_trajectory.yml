models:
  - name: drift_probability
    description: >
      One row per variant, start point, ship, farm and hour: P_drift (Eppenga, Eq. 3.6), with no repair, anchor or tug.
      A point of the automatic grid has rows for the farms in its range, and for any other that it reaches.
    data_tests:
      - sound:
          arguments:
            key: [variant, start_id, ship_id, wind_farm_id, hour]
            shares: [probability, standard_error]
    columns:
      - &variant {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - &start {name: start_id, data_type: varchar, description: "The start point."}
      - &ship {name: ship_id, data_type: varchar, description: "The ship of drift_ships, or a group of the traffic's classes, named by its length, beam, draught and height."}
      - &farm {name: wind_farm_id, data_type: varchar, description: "{{ doc('wind_farm_id') }}"}
      - &hour {name: hour, data_type: integer, description: "Time adrift [h]."}
      - {name: probability, data_type: double, description: "Chance of having entered the farm by then [-]."}
      - &error {name: standard_error, data_type: double, description: "Sampling error of the probability [-]."}
      - &lon {name: lon, data_type: double, description: "{{ doc('lon') }}"}
      - &lat {name: lat, data_type: double, description: "{{ doc('lat') }}"}
      - &geometry {name: geometry, data_type: blob, description: "{{ doc('geometry') }}"}

  - name: threat_map
    description: >
      One row per variant, 1 km cell and hour, for entering any farm (Eppenga, Eq. 4.1).
      It has the cells with traffic or a fairway in range of a farm.
    data_tests:
      - sound:
          arguments:
            key: [variant, cell_id, hour]
            shares: [p_drift, p_drift_error, "coalesce(p_activity, 0)", "coalesce(p_allision, 0)"]
    columns:
      - *variant
      - &cell {name: cell_id, data_type: bigint, description: "{{ doc('cell_id') }}"}
      - *hour
      - {name: p_drift, data_type: double, description: "Chance that a ship adrift from here has entered by then, over the cell's mix of ships [-]."}
      - {name: p_drift_error, data_type: double, description: "Its sampling error [-]."}
      - &activity {name: p_activity, data_type: double, description: "Share of the study's counted ship-hours that is sailed here [-]. Null without such traffic."}
      - &allision {name: p_allision, data_type: double, description: "P_drift times P_activity: a level to compare places by, and no frequency [-]. Null without counted traffic."}
      - {name: ship_hours_per_year, data_type: double, description: "The counted ships' time under way in the cell [h/year]."}
      - *lon
      - *lat
      - *geometry

  - name: threat_map_by_wind
    description: One row per variant, 1 km cell and wind quadrant, at the last hour, for entering any farm. Zeros are left out.
    data_tests:
      - sound: {arguments: {key: [variant, cell_id, wind_quadrant], shares: [p_drift, "coalesce(p_allision, 0)"]}}
    columns:
      - *variant
      - *cell
      - &quadrant {name: wind_quadrant, data_type: varchar, description: "Where the wind comes from: NE, SE, SW or NW."}
      - {name: p_drift, data_type: double, description: "This quadrant's part of the cell's P_drift [-]."}
      - *allision
      - *lon
      - *lat
      - *geometry

  - name: threat_by_farm
    description: One row per variant, farm and hour, over the cells in range of the farm.
    data_tests:
      - sound: {arguments: {key: [variant, wind_farm_id, hour], shares: [p_drift, "coalesce(p_allision, 0)"]}}
    columns:
      - *variant
      - *farm
      - *hour
      - &mean {name: p_drift, data_type: double, description: "Plain mean of the cells' chance of having entered this farm [-]."}
      - *activity
      - *allision
      - {name: p_allision_error, data_type: double, description: "Sampling error of p_allision [-]."}

  - name: threat_by_sector
    description: >
      One row per variant, farm, ring, octant and hour (Eppenga, 5.1.1), for the sectors that hold a cell of the map.
      p_allision sums to that of threat_by_farm.
    data_tests:
      - sound: {arguments: {key: [variant, wind_farm_id, ring, octant, hour], shares: [p_drift, "coalesce(p_allision, 0)"]}}
    columns:
      - *variant
      - *farm
      - {name: ring, data_type: integer, description: "Counted outwards from the outline. 0 is the farm itself."}
      - {name: ring_to_km, data_type: double, description: "Distance of the ring's outer edge from the outline [km]."}
      - {name: octant, data_type: varchar, description: "Seen from the farm's centre, clockwise from north: NNE (0-45°), ENE, ESE, SSE, SSW, WSW, WNW or NNW."}
      - *hour
      - *mean
      - *activity
      - *allision
      - *lon
      - *lat
      - *geometry

  - name: threat_by_condition
    description: >
      One row per variant, farm, wind quadrant, tide start and hour (Eppenga, 5.2). Zeros are left out.
      Both figures sum to those of threat_by_farm.
    data_tests:
      - sound:
          arguments:
            key: [variant, wind_farm_id, wind_quadrant, tide_start, hour]
            shares: [p_drift, "coalesce(p_allision, 0)"]
    columns:
      - *variant
      - *farm
      - *quadrant
      - {name: tide_start, data_type: integer, description: "The phase of the tide, from 1 at peak flood. Null where there is no tidal current."}
      - {name: hours_after_flood, data_type: double, description: "The same, as time since peak flood [h]."}
      - *hour
      - {name: p_drift, data_type: double, description: "This condition's part of the farm's mean P_drift [-]."}
      - *allision

  - name: drift_replay
    description: >
      One row per variant, replay point and hour: drifts started all through the hindcast, beside the scenario method
      (Eppenga, 3.5). Both are for entering any farm.
    data_tests:
      - sound: {arguments: {key: [variant, start_id, hour], shares: [replay_probability, scenario_probability]}}
    columns:
      - *variant
      - *start
      - *ship
      - *hour
      - {name: replay_probability, data_type: double, description: "Chance of having entered by then, in the recorded weather [-]."}
      - {name: replay_error, data_type: double, description: "Its sampling error, for this record [-]."}
      - {name: scenario_probability, data_type: double, description: "The same by the scenario method [-]."}
      - {name: scenario_error, data_type: double, description: "Its sampling error [-]."}
      - {name: difference, data_type: double, description: "Scenario less replay [-]."}
      - {name: replayed_starts, data_type: integer, description: "Start times that were replayed."}
      - {name: skipped_starts, data_type: integer, description: "Start times that were left out for a gap in the records."}
      - {name: current_source, data_type: varchar, description: "`record`; `climate` where the record of the current covers under half of the starts; or `none`."}
      - *lon
      - *lat
      - *geometry

  - name: drift_convergence
    description: >
      One row per variant, replay point, varied quantity and level: P_drift into any farm at the last hour,
      with all else as the study has it (Eppenga, 3.5). Bins and tide starts are tried with at most 100 trajectories a run.
    data_tests:
      - sound: {arguments: {key: [variant, start_id, varied, label], shares: [probability, standard_error]}}
    columns:
      - *variant
      - *start
      - *ship
      - {name: varied, data_type: varchar, description: "`trajectories`, `bins` or `tide_starts`."}
      - {name: level, data_type: integer, description: "How many of them."}
      - {name: label, data_type: varchar, description: "The level as text. Bins are wind speeds × wind directions × wave heights × wave directions."}
      - {name: probability, data_type: double, description: "Chance of having entered [-]."}
      - *error

  - name: drift_paths
    description: One row per variant and sample path, from each replay point and each casualty. For pictures only.
    data_tests:
      - sound: {arguments: {key: [variant, origin, origin_id, path_no], finite: [lon, lat]}}
    columns:
      - *variant
      - {name: origin, data_type: varchar, description: "`start` or `casualty`."}
      - {name: origin_id, data_type: varchar, description: "The start point or the casualty."}
      - {name: path_no, data_type: integer, description: "Numbers the paths of one origin."}
      - {name: enters_farm, data_type: boolean, description: "Whether it enters a farm."}
      - {name: lon, data_type: double, description: "Where it ends [° east]."}
      - {name: lat, data_type: double, description: "Where it ends [° north]."}
      - *geometry

  - name: trajectory_object_risk
    description: >
      One row per variant and object: first drift contacts from trajectories, after repair, anchoring, tugs and barriers.
      It stands beside the drift of object_risk, and must not be added to it.
    data_tests:
      - sound: {arguments: {key: [variant, object_id], amounts: [frequency_per_year, standard_error_per_year]}}
    columns:
      - *variant
      - {name: object_id, data_type: varchar, description: "{{ doc('object_id') }}"}
      - *farm
      - &frequency {name: frequency_per_year, data_type: double, description: "{{ doc('frequency_per_year') }}"}
      - &frequency_error {name: standard_error_per_year, data_type: double, description: "Sampling error of the frequency [1/year]."}
      - &period {name: return_period_years, data_type: double, description: "{{ doc('return_period_years') }}"}
      - *lon
      - *lat
      - *geometry

  - name: trajectory_farm_risk
    description: >
      One row per variant and farm: the sum of trajectory_object_risk, and the drifters that enter the outline.
      It stands beside the drift of wind_farm_risk, and must not be added to it.
    data_tests:
      - sound: {arguments: {key: [variant, wind_farm_id], amounts: ["coalesce(frequency_per_year, 0)", entries_per_year]}}
    columns:
      - *variant
      - *farm
      - {name: frequency_per_year, data_type: double, description: "Expected first contacts [1/year]. Null for an outline with no objects."}
      - *frequency_error
      - *period
      - {name: entries_per_year, data_type: double, description: "Ships that are adrift inside the outline, after repair, anchoring, tugs and barriers [1/year]."}
      - {name: entries_error_per_year, data_type: double, description: "Sampling error of the entries [1/year]."}

  - name: method_comparison
    description: One row per variant, farm, method and event, all from the same traffic, weather and failure rates. Never sum over methods.
    data_tests:
      - sound: {arguments: {key: [variant, wind_farm_id, method, event], amounts: [frequency_per_year]}}
    columns:
      - *variant
      - *farm
      - {name: method, data_type: varchar, description: "samson, trajectories, crash, collide or sspa."}
      - {name: event, data_type: varchar, description: "`contact` with a structure, or `entry` into the outline, which is what SSPA's formula gives."}
      - *frequency
      - {name: standard_error_per_year, data_type: double, description: "Sampling error [1/year]. Null for SAMSON, which is not sampled."}
      - *period
      - {name: ratio_to_samson, data_type: double, description: "The frequency over SAMSON's [-]. Null for entries, and where that is zero."}

  - name: casualty_forecast
    description: >
      One row per casualty, target and hour, in the base case, with no repair, anchor or tug.
      It has every farm and the shore, and the objects and shoals that are reached.
    data_tests:
      - sound: {arguments: {key: [casualty_id, target_kind, target_id, hour], shares: [probability, standard_error]}}
    columns:
      - &casualty {name: casualty_id, data_type: varchar, description: "The ship adrift."}
      - &target {name: target_id, data_type: varchar, description: "The farm, object or shoal, or `shore`."}
      - &kind {name: target_kind, data_type: varchar, description: "farm, object, shoal or shore."}
      - *hour
      - {name: probability, data_type: double, description: "Chance of having reached it by then [-]. A ship drifts on after meeting an object."}
      - *error
      - {name: earliest_h, data_type: double, description: "Time by which 5 % of the ships that reach it have done so [h]. Null where none does."}
      - {name: median_h, data_type: double, description: "The same for half of them [h]."}

  - name: casualty_tugs
    description: One row per casualty, target that it may reach, and tug, in the base case.
    data_tests:
      - sound: {arguments: {key: [casualty_id, target_kind, target_id, tug_id], shares: [in_time_share]}}
    columns:
      - *casualty
      - *target
      - *kind
      - {name: tug_id, data_type: varchar, description: "The tug."}
      - {name: can_hold, data_type: boolean, description: "Whether it can hold a ship of this size in this wind."}
      - {name: arrival_h, data_type: double, description: "Median of its straight run to where the ship reaches the target, plus its extra time [h]. Null where it does not sail in this wind."}
      - {name: in_time_share, data_type: double, description: "Of the drifts that reach the target, the share in which the tug is there first and can hold the ship [-]."}
