models:
  - name: int_channel__levels
    description: One row per variant, gauge and time.
    data_tests:
      - sound: {arguments: {key: [variant, station_id, time]}}
    columns:
      - {name: level_m, description: "Above the datum of the channels' depths [m]."}

  - name: int_channel__segments
    description: One row per variant, channel and segment, with its gauge and water level if it gives a depth.
    data_tests:
      - sound: {arguments: {key: [variant, channel_id, segment]}}
    columns:
      - {name: clearance_m, description: "As given. Null where it follows from depth_m [m]."}
      - {name: water_level_m, description: "The setting, or else the mean of the gauge, or else zero [m]."}
      - {name: station_id, description: "Its nearest gauge."}

  - name: int_channel__responses
    description: >
      One row per variant with channels, ship, speed, wave height and clearance: as given, or of the built-in bulk
      carrier.
    data_tests:
      - sound: {arguments: {key: [variant, ship_id, speed_kn, hs_m, clearance_m]}}
    columns:
      - {name: m0_m2, description: "Variance of the keel's vertical motion [m²]."}
      - {name: m2_m2_s2, description: "Variance of its velocity [m²/s²]."}
      - {name: squat_m, description: "Sinkage from the ship's speed [m]."}

  - name: int_channel__ships
    description: One row per variant with channels and ship, with the conditions that it is assessed in.
    data_tests:
      - sound: {arguments: {key: [variant, ship_id]}}
    columns:
      - {name: own_draught_m, description: "The draught of its response [m]."}
      - {name: draught_m, description: "The draught to sail at. Null for its own [m]."}
      - {name: hs_m, description: "The significant wave height. Null for the highest of its response [m]."}

  - name: int_channel__transits_call
    description: One row per variant, channel and ship, with the packed tables that assess_transits returns.
    data_tests:
      - sound: {arguments: {key: [variant, channel_id, ship_id]}}

  - name: int_channel__transits
    description: >
      One row per variant, channel, ship and speed. The mart channel_risk shows the base case, and describes the
      columns.
    data_tests:
      - sound: {arguments: {key: [variant, channel_id, ship_id, speed_kn]}}

  - name: int_channel__segment_risks
    description: >
      One row per variant, channel, ship, speed and segment. The mart channel_segment_risk shows the base case, and
      describes the columns.
    data_tests:
      - sound: {arguments: {key: [variant, channel_id, ship_id, speed_kn, segment]}}
    columns:
      - {name: is_beyond_response, description: "True where the clearance lies outside the ship's response."}

  - name: int_channel__windows
    description: >
      One row per variant, channel, ship, speed and stretch of time in which the ship may enter. The mart
      channel_windows shows the base case, and describes the columns.
    data_tests:
      - sound: {arguments: {key: [variant, channel_id, ship_id, speed_kn, opens_s]}}
    columns:
      - {name: opens_s, description: "The first acceptable entry, since 1970, like the other times [s]."}

  - name: int_channel__warnings
    description: One row per variant and warning about its channels.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: a_segment_takes_its_nearest_gauge_or_that_of_the_segment_before_it
    model: int_channel__segments
    given:
      - input: ref('stg_channels')
        format: csv
        rows: |
          variant,channel_id,segment,clearance_m,depth_m,lon,lat
          base,a,1,,10,,
          base,a,2,,10,179.9,60
          base,a,3,,10,179.1,60
          base,a,4,,10,,
          base,a,5,3,10,179.9,60
      - input: ref('int_channel__levels')
        rows:
          - {variant: base, station_id: west, lon: 179, lat: 60, level_m: 1}
          - {variant: base, station_id: west, lon: 179, lat: 60, level_m: 2}
          - {variant: base, station_id: east, lon: -179.9, lat: 60, level_m: 4}
      - input: source('study', 'settings_channel')
        format: sql
        rows: select 'base' as variant, null::double as water_level_m
    expect:
      rows:
        - {segment: 1, station_id: east, water_level_m: 4}
        - {segment: 2, station_id: east, water_level_m: 4}
        - {segment: 3, station_id: west, water_level_m: 1.5}
        - {segment: 4, station_id: west, water_level_m: 1.5}
        - {segment: 5, station_id: null, water_level_m: null}
