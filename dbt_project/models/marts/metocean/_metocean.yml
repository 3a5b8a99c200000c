models:
  - name: wind_rose
    description: One row per station, sector and force of the base case. A station's probabilities sum to 1.
    data_tests:
      - sound:
          arguments:
            key: [station_id, direction_from_deg, beaufort]
            shares: [probability]
            amounts: [wind_speed_m_s, hs_m, tp_s]
    columns:
      - &station {name: station_id, data_type: varchar, description: "The station, named by its position, or given for a table."}
      - {name: direction_from_deg, data_type: double, description: "Centre of the sector that the wind comes from [° true]."}
      - {name: beaufort, data_type: integer, description: "Force, 0 to 11 [-]. Recorded calms are spread evenly over the sectors."}
      - {name: sector_width_deg, data_type: double, description: "Width of the sector [°]."}
      - &probability {name: probability, data_type: double, description: "Share of the time [-]."}
      - &wind {name: wind_speed_m_s, data_type: double, description: "Mean wind speed [m/s]."}
      - &hs {name: hs_m, data_type: double, description: "Mean significant wave height [m]. From the Beaufort table where there is no data."}
      - {name: tp_s, data_type: double, description: "Mean peak period of the waves [s]."}
      - &lon {name: lon, data_type: double, description: "The station [° east]. Null for a given table."}
      - &lat {name: lat, data_type: double, description: "The station [° north]. Null for a given table."}
      - &geometry {name: geometry, data_type: blob, description: "The station as a point [WKB]."}

  - name: scenario_bins
    description: One row per station and occupied bin of wind and waves in the base case. A station's probabilities sum to 1.
    data_tests:
      - sound:
          arguments:
            key: [station_id, scenario_id]
            shares: [probability]
            amounts: [wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg]
    columns:
      - *station
      - {name: scenario_id, data_type: integer, description: "The scenario, numbered from the lightest wind."}
      - *probability
      - *wind
      - {name: wind_from_deg, data_type: double, description: "Circular mean of where the wind comes from [° true]."}
      - *hs
      - {name: tm02_s, data_type: double, description: "Mean zero-crossing period of the waves [s]."}
      - {name: wave_from_deg, data_type: double, description: "Where the waves come from [° true]. As the wind, unless wave direction is binned."}
      - *lon
      - *lat
      - *geometry

  - name: tide_table
    description: One row per station, tide and step of the base case, from a harmonic fit or as given.
    data_tests:
      - sound:
          arguments:
            key: [station_id, tide, step]
            finite: [u_east_m_s, v_north_m_s]
    columns:
      - *station
      - {name: tide, data_type: varchar, description: "spring (M2 + S2) or neap (M2 − S2)."}
      - {name: step, data_type: integer, description: "Step of 12.5/13 h, from 1 at peak flood."}
      - {name: u_east_m_s, data_type: double, description: "Current towards the east, with the residual flow [m/s]."}
      - {name: v_north_m_s, data_type: double, description: "Current towards the north, with the residual flow [m/s]."}
      - &explained {name: explained_share, data_type: double, description: "Share of the current's variance that the harmonic fit explains [-]. Null without a fit."}
      - {name: is_tidal, data_type: boolean, description: "False where drift uses windows of the record in place of this table."}
      - *lon
      - *lat
      - *geometry

  - name: metocean_stations
    description: One row per kind of record and station of the base case.
    data_tests:
      - sound:
          arguments:
            key: [kind, station_id]
            finite: [lon, lat]
    columns:
      - {name: kind, data_type: varchar, description: "wind or current."}
      - *station
      - {name: first_time, data_type: timestamp, description: "Its first sample [UTC]."}
      - {name: last_time, data_type: timestamp, description: "Its last sample [UTC]."}
      - {name: sample_count, data_type: bigint, description: "Samples used [-]."}
      - {name: step_h, data_type: double, description: "Median time between samples [h]."}
      - {name: wave_station_id, data_type: varchar, description: "Where a wind station's waves come from. Null for the Beaufort table."}
      - {name: wave_share, data_type: double, description: "Share of a wind station's samples that have recorded waves [-]."}
      - *explained
      - {name: regime, data_type: varchar, description: "Of a current: tidal, hardly_tidal, mixed_tide or not_fitted."}
      - *lon
      - *lat
      - *geometry
