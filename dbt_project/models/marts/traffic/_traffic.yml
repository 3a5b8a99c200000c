models:
  - name: link_traffic
    description: >
      One row per variant and flow of one draught, with every dimension as the models use it. It is the mean over the
      link's length, and link_profiles says how it varies. A variant's rows can be given back as `traffic`.
    data_tests:
      - sound:
          arguments:
            key: [variant, flow_id]
            amounts: [ships_per_year, speed_kn, offset_sd_m, length_m, beam_m, draught_m, wind_area_m2]
            finite: [offset_mean_m]
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: flow_id, data_type: integer, description: "The flow's number within its variant."}
      - {name: link_id, data_type: varchar, description: "The link."}
      - {name: direction, data_type: varchar, description: "{{ doc('direction') }}"}
      - {name: ship_type, data_type: varchar, description: "{{ doc('ship_type') }}"}
      - {name: size_class, data_type: integer, description: "{{ doc('size_class') }}"}
      - {name: ships_per_year, data_type: double, description: "Passages of the whole link [1/year]."}
      - {name: speed_kn, data_type: double, description: "Mean speed over the ground [kn]."}
      - {name: speed_sd_kn, data_type: double, description: "Spread of the speed from ship to ship. Null where unknown [kn]."}
      - {name: offset_shape, data_type: varchar, description: "normal, or uniform over the mean ± √3 times the spread."}
      - {name: offset_mean_m, data_type: double, description: "Mean offset, to starboard of the flow's own course [m]."}
      - {name: offset_sd_m, data_type: double, description: "Standard deviation of the offset [m]."}
      - {name: length_m, data_type: double, description: "Length overall [m]."}
      - {name: beam_m, data_type: double, description: "Beam [m]."}
      - {name: draught_m, data_type: double, description: "Draught [m]."}
      - {name: wind_area_m2, data_type: double, description: "Area of the side above water [m²]."}
      - {name: air_draught_m, data_type: double, description: "Height above water [m]."}
      - {name: origin, data_type: varchar, description: "ais, table, or detour for the traffic of a closed link."}
      - {name: observed_passages, data_type: double, description: "The passages in the AIS that the flow rests on [-]."}
      - {name: pooled_flow_id, data_type: integer, description: "Shared by the flows that differ only in draught. It is the flow_id of int_traffic__flows."}
      - {name: pace_factor, data_type: double, description: "Their time on the link, over that which their speeds alone give [-]."}

  - name: link_profiles
    description: >
      One row per variant with AIS, part of a link and flow of one draught there. These are the flows that the models
      read, before any is redrawn round a planned farm. A variant's rows can be given back as `traffic`.
    data_tests:
      - sound:
          arguments:
            key: [variant, flow_id]
            amounts: [ships_per_year, speed_kn, offset_sd_m, length_m, beam_m, draught_m, wind_area_m2]
            shares: [from_share, to_share, self_overtaking_share, self_meeting_share]
            finite: [offset_mean_m]
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: flow_id, data_type: integer, description: "The flow's number within its variant."}
      - {name: link_id, data_type: varchar, description: "The link."}
      - {name: from_share, data_type: double, description: "Where its part begins, from 0 at the link's start to 1 at its end [-]."}
      - {name: to_share, data_type: double, description: "Where it ends, whichever way the ships sail [-]."}
      - {name: direction, data_type: varchar, description: "{{ doc('direction') }}"}
      - {name: ship_type, data_type: varchar, description: "{{ doc('ship_type') }}"}
      - {name: size_class, data_type: integer, description: "{{ doc('size_class') }}"}
      - {name: ships_per_year, data_type: double, description: "Passages of that part [1/year]."}
      - {name: speed_kn, data_type: double, description: "Mean speed over the ground [kn]."}
      - {name: speed_sd_kn, data_type: double, description: "Spread of the speed from ship to ship. Null where unknown [kn]."}
      - {name: offset_shape, data_type: varchar, description: "normal, or uniform over the mean ± √3 times the spread."}
      - {name: offset_mean_m, data_type: double, description: "Mean offset, to starboard of the flow's own course [m]."}
      - {name: offset_sd_m, data_type: double, description: "Standard deviation of the offset [m]."}
      - {name: length_m, data_type: double, description: "Length overall [m]."}
      - {name: beam_m, data_type: double, description: "Beam [m]."}
      - {name: draught_m, data_type: double, description: "Draught [m]."}
      - {name: wind_area_m2, data_type: double, description: "Area of the side above water [m²]."}
      - {name: air_draught_m, data_type: double, description: "Height above water [m]."}
      - {name: self_overtaking_share, data_type: double, description: "Of the pairs of passages of its class and direction there, those that one ship makes [-]."}
      - {name: self_meeting_share, data_type: double, description: "The same for pairs of opposed passages [-]."}
      - {name: origin, data_type: varchar, description: "ais, table, or detour for the traffic of a closed link."}
      - {name: pace_factor, data_type: double, description: "Their time on the link, over that which their speeds alone give [-]."}

  - name: links
    description: One row per variant and link.
    data_tests:
      - sound: {arguments: {key: [variant, link_id]}, config: {tags: suite}}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: link_id, data_type: varchar, description: "The link."}
      - {name: from_lon, data_type: double, description: "Its start [° east]."}
      - {name: from_lat, data_type: double, description: "Its start [° north]."}
      - {name: to_lon, data_type: double, description: "Its end [° east]."}
      - {name: to_lat, data_type: double, description: "Its end [° north]."}
      - {name: length_m, data_type: double, description: "Its length. Where it branches round a planned farm, the mean that its ships sail [m]."}
      - {name: width_m, data_type: double, description: "Full width of the corridor in which it takes AIS tracks [m]."}
      - {name: is_found, data_type: boolean, description: "True where the link was found from AIS."}
      - {name: is_moved, data_type: boolean, description: "True where the variant moves it."}
      - {name: is_closed, data_type: boolean, description: "True where the variant closes it."}
      - {name: is_redrawn, data_type: boolean, description: "Whether it goes round a planned farm."}
      - {name: ships_per_year, data_type: double, description: "Passages in both directions [1/year]."}
      - {name: geometry, data_type: blob, description: "{{ doc('geometry') }}"}

  - name: traffic_density
    description: One row per variant, 1 km cell and class of ship.
    data_tests:
      - sound:
          arguments:
            key: [variant, cell_id, ship_type, size_class]
            amounts: [ship_hours_per_year, off_route_hours_per_year, stationary_hours_per_year]
            finite: [lon, lat]
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: cell_id, data_type: bigint, description: "{{ doc('cell_id') }}"}
      - {name: ship_type, data_type: varchar, description: "{{ doc('ship_type') }}"}
      - {name: size_class, data_type: integer, description: "{{ doc('size_class') }}"}
      - {name: ship_hours_per_year, data_type: double, description: "Time under way [h/year]."}
      - {name: off_route_hours_per_year, data_type: double, description: "The part of it that is on no link [h/year]."}
      - {name: stationary_hours_per_year, data_type: double, description: "Time not under way [h/year]."}
      - {name: harbour_id, data_type: varchar, description: "{{ doc('cell_harbour_id') }}"}
      - {name: lon, data_type: double, description: "{{ doc('lon') }}"}
      - {name: lat, data_type: double, description: "{{ doc('lat') }}"}
      - {name: geometry, data_type: blob, description: "{{ doc('geometry') }}"}

  - name: lateral_histograms
    description: One row per link, direction and band of offsets in the AIS of the base case.
    data_tests:
      - sound: {arguments: {key: [link_id, direction, from_offset_m]}, config: {tags: suite}}
    columns:
      - {name: link_id, data_type: varchar, description: "The link."}
      - {name: direction, data_type: varchar, description: "{{ doc('direction') }}"}
      - {name: from_offset_m, data_type: double, description: "The band's port edge, to starboard of the ships' own course [m]."}
      - {name: to_offset_m, data_type: double, description: "The band's starboard edge [m]."}
      - {name: passages, data_type: double, description: "Distance sailed in the band over the link's length [-]."}

  - name: ais_coverage
    description: >
      One row per variant and clock hour from its first AIS position to its last. A variant with the AIS of an earlier
      one has no rows of its own.
    data_tests:
      - sound: {arguments: {key: [variant, day, hour_of_day], amounts: [observed_share]}, config: {tags: suite}}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: day, data_type: date, description: "The day [UTC]."}
      - {name: hour_of_day, data_type: integer, description: "From 0 to 23 [UTC]."}
      - {name: observed_share, data_type: double, description: "The share of the hour in which the feed worked [-]."}
      - {name: position_count, data_type: bigint, description: "Positions in the files, wherever they lie [-]."}
      - {name: ship_count, data_type: bigint, description: "Ships with a track in or near the area [-]."}

  - name: traffic_summary
    description: One row per variant that has traffic.
    data_tests:
      - sound: {arguments: {key: [variant]}, config: {tags: suite}}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: ship_hours_per_year, data_type: double, description: "Time under way [h/year]."}
      - {name: miles_per_year, data_type: double, description: "Distance sailed [nm/year]."}
      - {name: on_link_share, data_type: double, description: "Share of the miles that lies on links [-]."}
      - {name: merchant_on_link_share, data_type: double, description: "The same without fishing and pleasure craft [-]."}
      - {name: ais_observed_days, data_type: double, description: "The span of the AIS less its outages [days]."}
      - {name: ais_first_time, data_type: timestamp, description: "The first AIS position [UTC]."}
      - {name: ais_last_time, data_type: timestamp, description: "The last AIS position [UTC]."}
      - {name: length_estimated_share, data_type: double, description: "Share of the AIS hours under way whose ship's length is estimated [-]."}
      - {name: tonnage_estimated_share, data_type: double, description: "The same for the gross tonnage [-]."}
      - {name: unknown_type_share, data_type: double, description: "The same for ships of unknown type [-]."}
      - {name: size_guessed_share, data_type: double, description: "The share of the AIS hours under way by ships with neither a known length nor a tonnage [-]."}
      - {name: guess_factor, data_type: double, description: "Their true over their guessed lengths at the 95th percentile, as a mean by hours [-]."}
