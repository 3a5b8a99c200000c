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
      - {name: laden_displacement_t, description: "The mean over those miles. Null where there are none [t]."}
      - {name: design_displacement_t, description: "The mean at the design draught, or the real one if deeper [t]."}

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

  - name: int_decision__ship_hours
    description: One row per day, ship, hour under way, and leg or cell off the routes. Incremental by day.
    data_tests:
      - sound: {arguments: {key: [batch_id, mmsi, hour_no, leg_no, cell_id], amounts: [under_way_s, sailed_m]}}
    columns:
      - {name: batch_id, description: "The day, in int_ais__settled_days."}
      - {name: sailed_m, description: "On a leg, the distance made good along it [m]."}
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
    description: One row per variant and warning about thresholds, costs, and ships that sail through a farm.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: ships_are_weighed_by_their_miles_and_laden_by_their_draught
    description: >
      The design draught is 10 m. With ballast at half of it, a ship is half laden at 6.25 m, and laden from 7.5 m.
    model: int_decision__sailing_ships
    given:
      - input: ref('int_traffic__streams')
        format: sql
        rows: |
          select
              'base' as variant, 'a' as link_id, 'bulk' as ship_type, 4 as size_class, 100::double as length_m,
              2 as overall_factor, 800 * draught_m as displacement_t, 1 as unscaled_hours_per_year, *
          from (values (10, 10, 5), (5, 10, 6.25), (5, 14, 10))
              as streams (unscaled_miles_per_year, speed_kn, draught_m)
      - input: ref('int_traffic__flows')
        rows: [{variant: base, link_id: a, ship_type: bulk, size_class: 4, ships_per_year: 1, speed_sd_kn: 2}]
      - input: ref('ship_types')
        format: sql
        rows: select 'bulk' as ship_type, 0.125 as draught_per_length, -2.5 as draught_base_m
      - input: ref('hull_constants')
        rows: [{name: ballast_draught_share, value: 0.5}]
    expect:
      format: sql
      rows: |
        select
            'base' as variant, 'a' as link_id, 'bulk' as ship_type, 4 as size_class, 40 as miles_per_year,
            11 as speed_kn, 128 as square_speed_kn2, 5250 as displacement_t, 8000 as design_displacement_t,
            0.375 as laden_share, 7000 as laden_displacement_t
