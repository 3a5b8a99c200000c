models:
  - name: channel_risk
    description: One row per channel, ship and speed of the base case, at the water level of channel_segment_risk.
    data_tests:
      - sound:
          arguments:
            key: [channel_id, ship_id, speed_kn]
            shares: [touch_probability]
            finite: [spare_clearance_m]
    columns:
      - &channel {name: channel_id, data_type: varchar, description: "The channel."}
      - &ship {name: ship_id, data_type: varchar, description: "The ship of ship_response, or the built-in bulk-65000."}
      - &speed {name: speed_kn, data_type: double, description: "Its speed [kn]."}
      - {name: touch_probability, data_type: double, description: "Chance that one transit touches the bottom [-]."}
      - {name: is_acceptable, data_type: boolean, description: "Whether that is at most channel.acceptable_probability."}
      - &spare {name: spare_clearance_m, data_type: double, description: "How much deeper the ship could lie at the acceptable probability [m]. Negative where it is too deep."}
      - {name: draught_m, data_type: double, description: "The draught that it sails at [m]. Null where none is given."}
      - &deepest {name: max_draught_m, data_type: double, description: "Draught plus the spare clearance [m]."}
      - {name: hs_m, data_type: double, description: "Significant wave height of the transit [m]. Null where the response states none."}
      - {name: duration_s, data_type: double, description: "Time in the channel [s]."}

  - name: channel_segment_risk
    description: One row per channel, ship, speed and segment of the base case.
    data_tests:
      - sound:
          arguments:
            key: [channel_id, ship_id, speed_kn, segment]
            shares: [touch_probability]
            amounts: [required_clearance_m, extreme_motion_m]
            finite: [clearance_m, penetration_m]
    columns:
      - *channel
      - *ship
      - *speed
      - {name: segment, data_type: integer, description: "The segment, in the order of sailing."}
      - {name: touch_probability, data_type: double, description: "Chance of a touch in this segment [-]."}
      - {name: clearance_m, data_type: double, description: "Mean clearance under the keel: as given, or depth + water level − draught − squat [m]."}
      - {name: required_clearance_m, data_type: double, description: "Clearance at which the segment takes its equal part of the acceptable probability (Quy et al., Eq. 16) [m]."}
      - {name: extreme_motion_m, data_type: double, description: "Downward motion that is exceeded with that part of the probability (Eq. 17) [m]."}
      - {name: penetration_m, data_type: double, description: "Extreme motion less the required clearance (Eq. 6) [m]."}
      - {name: extreme_excess_m, data_type: double, description: "Extreme motion less the clearance that the segment has [m]. Negative where the keel stays clear."}
      - {name: length_m, data_type: double, description: "Length of the segment [m]."}
      - {name: depth_m, data_type: double, description: "Depth below its datum [m]. Null, like the next two, where the clearance is given."}
      - {name: water_level_m, data_type: double, description: "Water level above that datum [m]."}
      - {name: squat_m, data_type: double, description: "Sinkage from the ship's speed [m]."}
      - {name: lon, data_type: double, description: "The segment [° east]. Null where it has no position."}
      - {name: lat, data_type: double, description: "The segment [° north]."}
      - {name: geometry, data_type: blob, description: "The segment as a point [WKB]."}

  - name: channel_windows
    description: >
      One row per channel, ship, speed and stretch of time in which the ship may enter, over the last
      channel.window_days of water_levels in the base case.
    data_tests:
      - sound:
          arguments:
            key: [channel_id, ship_id, speed_kn, opens_at]
            shares: [touch_probability]
            amounts: [open_h]
    columns:
      - *channel
      - *ship
      - *speed
      - {name: opens_at, data_type: timestamp, description: "First acceptable time to enter, in steps of ten minutes [UTC]."}
      - {name: closes_at, data_type: timestamp, description: "Last acceptable time to enter [UTC]. The end of the record or a gap in it closes a window too."}
      - {name: best_at, data_type: timestamp, description: "The entry at which the least clearance is greatest [UTC]."}
      - {name: high_water_at, data_type: timestamp, description: "The highest water at the shallowest segment during that transit [UTC]."}
      - {name: open_h, data_type: double, description: "Length of the window [h]."}
      - {name: touch_probability, data_type: double, description: "Chance of a touch for the best entry [-]."}
      - {<<: *spare, description: "How much deeper the ship could lie for the best entry [m]."}
      - *deepest
