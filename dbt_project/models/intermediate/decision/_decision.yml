models:
  - name: int_decision__sailing_ships
    description: One row per variant, link (or off-route) and ship class under way. The means are weighted by miles.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, ship_type, size_class], amounts: [miles_per_year]}}
    columns:
      - {name: miles_per_year, description: "The distance that these ships sail [nm/year]."}
      - {name: square_speed_kn2, description: "The mean square of the speed, with its spread within a flow [kn²]."}
      - {name: displacement_t, description: "The mean over the loading conditions [t]."}
      - {name: laden_share, description: "The share of the miles that are sailed laden [-]."}

  - name: int_decision__accidents
    description: >
      One row per variant, farm or other subject, hazard, link and ship class, with the mean outflow of oil in one
      accident. A collision counts half for each ship.
    data_tests:
      - sound:
          arguments:
            key: [variant, scope, subject, hazard, link_id, ship_type, size_class]
            amounts: [frequency_per_year]
    columns:
      - {name: kinetic_energy_mj, description: "Mean ½ m v², without added mass. Null for a collision [MJ]."}
      - {name: cargo_spill_share, description: "The share of the accidents that spill oil cargo [-]."}
      - {name: spill_share, description: "The share that spill cargo or bunkers [-]."}
      - {name: bunker_outflow_t, description: "The mean over all accidents, also those with no spill [t]."}
      - {name: cargo_outflow_t, description: "The same for cargo [t]."}

  - name: int_decision__drift_ratios
    description: >
      One row per variant, subject, drift parameter and factor. It runs the drift model again, coarsely, with the
      parameter at its 5th and its 95th percentile.
    data_tests:
      - sound: {arguments: {key: [variant, scope, subject, parameter, factor], amounts: [ratio]}}
    columns:
      - {name: parameter, description: "drift_speed, repair_time or anchor_failure."}
      - {name: factor, description: "What the parameter is multiplied by [-]."}
      - {name: ratio, description: "What the frequency is then multiplied by [-]."}

  - name: int_decision__drift_times
    description: >
      One row per variant and cell near an object, with the time to drift to the nearest one while the wind blows
      towards it. Variants that share a call of the drift model share their cells.
    data_tests:
      - sound: {arguments: {key: [variant, cell_id], amounts: [distance_m]}}
    columns:
      - {name: target_no, description: "The nearest object, as in int_contact__targets."}
      - {name: p05_time_h, description: "The 5th percentile of the time. Null past 24 hours [h]."}
      - {name: p50_time_h, description: "The median [h]."}

  - name: int_decision__voyages
    description: >
      One row per observed stream and voyage that sailed in it. A stream is a ship class on a link, or off the routes.
      Off the routes there is one for the whole study, and one for the water within 10 km of each other subject.
    data_tests:
      - sound: {arguments: {key: [stream_no, voyage_key], shares: [share]}}
    columns:
      - name: voyage_key
        description: A hash of the ship and the hour at which it set out. A voyage ends at a pause, or after a day.
      - {name: share, description: "Of the stream's miles [-]."}

  - name: int_decision__percentiles
    description: One row per row of int_risk__totals and uncertain parameter, and one for all parameters together.
    data_tests:
      - sound: {arguments: {key: [variant, scope, subject, hazard, parameter], amounts: [low_per_year, high_per_year]}}
    columns:
      - {name: parameter, description: "The one that varies while the rest stay, or all."}
      - {name: low_per_year, description: "The total at the parameter's 5th percentile, or for all its own [1/year]."}
      - {name: high_per_year, description: "The same at the 95th [1/year]."}
      - {name: mean_per_year, description: "The mean of the draws. This and the columns after it are for all only."}
      - {name: change_p50_per_year, description: "The median change from the base case [1/year]."}

  - name: int_decision__warnings
    description: One row per variant and warning about thresholds and costs.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: ships_are_weighed_by_their_miles_and_the_first_loading_is_laden
    model: int_decision__sailing_ships
    given:
      - input: ref('int_traffic__legs')
        rows: [{variant: base, link_id: a, length_m: 926}, {variant: base, link_id: a, length_m: 926}]
      - input: ref('int_traffic__flows')
        format: sql
        rows: |
          select
              'base' as variant, 'a' as link_id, 'bulk' as ship_type, 4 as size_class, null::double as speed_sd_kn,
              [{'share': 0.25, 'displacement_t': 8000}, {'share': 0.75, 'displacement_t': 4000}] as loadings, *
          from (values (30, 10), (10, 14)) as flows (ships_per_year, speed_kn)
      - input: ref('int_traffic__off_route')
        rows: []
    expect:
      rows: [{miles_per_year: 40, speed_kn: 11, displacement_t: 5000, laden_displacement_t: 8000, laden_share: 0.25}]
