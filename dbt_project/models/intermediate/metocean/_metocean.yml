models:
  - name: int_metocean__positions
    description: One row per weather_variant, input and position in it, with the station that the position belongs to.
    data_tests:
      - sound: {arguments: {key: [weather_variant, input, lon, lat]}}
    columns:
      - {name: input, description: "hindcast or currents."}
      - name: station_no
        description: >
          Numbers the stations of all variants and both inputs, as millions of rows group far quicker on a number.

  - name: int_metocean__weather
    description: >
      One row per weather_variant, wind station and time, with the waves of the nearest wave station. Waves are null
      only in the gaps of a record that has waves.
    data_tests:
      - sound: {arguments: {key: [station_no, time]}}
    columns:
      - {name: step_s, description: "Time until the next sample [s]."}
      - name: weight_s
        description: >
          The time that the sample counts for: step_s, but at most metocean.max_sample_h [s].
      - {name: wave_station_id, description: "Null where the waves come from the Beaufort table."}
      - {name: hs_m, description: "Significant wave height [m]."}
      - {name: tm02_s, description: "Mean zero-crossing period [s]."}
      - {name: tp_s, description: "Peak period [s]."}

  - name: int_metocean__currents
    description: One row per weather_variant, current station and time.
    data_tests:
      - sound: {arguments: {key: [station_no, time]}}
    columns:
      - {name: u_east_m_s, description: "Current towards the east [m/s]."}
      - {name: v_north_m_s, description: "Current towards the north [m/s]."}

  - name: int_metocean__wind_rose
    description: One row per weather_variant, station, sector and force. A given rose has no position.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id, direction_from_deg, beaufort]}}
    columns:
      - {name: probability, description: "Share of the time. A station's sum to 1 [-]."}

  - name: int_metocean__scenarios
    description: >
      One row per weather_variant, wind station and occupied bin of wind and waves. With no record, one per bin of the
      given rose.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id, scenario_id]}}
    columns:
      - {name: probability, description: "Share of the time. A station's sum to 1 [-]."}

  - name: int_metocean__tide_fit_call
    description: >
      One row per weather_variant with no tide table and current station, with the packed tables that analyse_current
      returns.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id]}}

  - name: int_metocean__tides
    description: >
      One row per weather_variant and current station, with its regime. A given tide table is the station `given`.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id]}}
    columns:
      - {name: regime, description: "given, tidal, hardly_tidal, mixed_tide or not_fitted."}
      - {name: explained_share, description: "Share of the current's variance that the harmonic fit explains [-]."}
      - {name: step_h, description: "Median time between samples [h]."}

  - name: int_metocean__tide_cycles
    description: One row per weather_variant, current station, tide (spring or neap) and step, fitted or given.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id, tide, step]}}
    columns:
      - {name: step, description: "Step of 12.5/13 h, from 1 at peak flood."}
      - {name: u_east_m_s, description: "Current towards the east [m/s]."}
      - {name: v_north_m_s, description: "Current towards the north [m/s]."}

  - name: int_metocean__current_starts
    description: >
      One row per weather_variant, current station, start and step of 12.5/13 h. The starts are equally likely, and a
      start's last step leads to its first.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id, start_no, step]}}
    columns:
      - name: start_no
        description: >
          A step of the spring or neap cycle to start from, or a window of the record where it is not tidal.
      - {name: u_east_m_s, description: "Current towards the east [m/s]."}
      - {name: v_north_m_s, description: "Current towards the north [m/s]."}

  - name: int_metocean__mean_tide
    description: One row per weather_variant, current station and step from peak flood, of the mean of spring and neap.
    data_tests:
      - sound: {arguments: {key: [weather_variant, station_id, step]}}
    columns:
      - {name: u_east_m_s, description: "Current towards the east [m/s]."}
      - {name: v_north_m_s, description: "Current towards the north [m/s]."}

  - name: int_metocean__stations
    description: One row per weather_variant, kind of record (wind or current) and station.
    data_tests:
      - sound: {arguments: {key: [weather_variant, kind, station_id]}}
    columns:
      - {name: wave_share, description: "Share of a wind station's samples that have recorded waves [-]."}

  - name: int_metocean__record_warnings
    description: One row per weather_variant and warning about its hindcast or its record of the current.
    data_tests:
      - sound: {arguments: {key: [variant, message]}}

  - name: int_metocean__warnings
    description: One row per weather_variant and warning about a given wind rose or a missing current.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: north_wraps_and_a_calm_is_spread_over_the_sectors
    model: int_metocean__wind_rose
    given:
      - input: ref('stg_variants')
        rows: [{variant: base, weather_variant: base}]
      - input: ref('stg_wind_rose')
        rows: []
      - input: source('study', 'settings_metocean')
        format: sql
        rows: select 'base' as variant, 2 as sectors
      - input: ref('int_metocean__weather')
        format: csv
        rows: |
          weather_variant,station_id,wind_from_deg,beaufort,weight_s
          base,a,270,5,1
          base,a,89,5,1
          base,a,90,5,4
          base,a,0,0,2
      - input: ref('beaufort')
        rows: [{beaufort: 0}, {beaufort: 5}]
      - input: ref('metocean_constants')
        rows: []
    expect:
      rows:
        - {direction_from_deg: 0, beaufort: 5, probability: 0.25}
        - {direction_from_deg: 180, beaufort: 5, probability: 0.5}
        - {direction_from_deg: 0, beaufort: 0, probability: 0.125}
        - {direction_from_deg: 180, beaufort: 0, probability: 0.125}

  - name: the_highest_wind_is_in_the_last_bin_and_hours_without_waves_are_in_none
    model: int_metocean__scenarios
    given:
      - input: ref('int_metocean__weather')
        format: csv
        rows: |
          weather_variant,station_id,station_no,wind_speed_m_s,wind_from_deg,wave_from_deg,hs_m,weight_s
          base,a,1,0,90,90,1,2
          base,a,1,10,350,350,1,1
          base,a,1,20,10,10,1,1
          base,a,1,99,90,,,4
      - input: source('study', 'settings_metocean')
        format: sql
        rows: |
          select
              'base' as variant, 2 as scenario_wind_speeds, 4 as scenario_wave_heights,
              1 as scenario_wind_directions, 1 as scenario_wave_directions
      - input: ref('int_metocean__wind_rose')
        rows: [{weather_variant: base, station_id: given, probability: 1}]
      - input: ref('metocean_constants')
        rows: []
    expect:
      rows:
        - {scenario_id: 1, wind_speed_m_s: 0, wind_from_deg: 90, probability: 0.5}
        - {scenario_id: 2, wind_speed_m_s: 15, wind_from_deg: 0, probability: 0.5}

  - name: a_rose_in_per_cent_gets_no_warning
    model: int_metocean__warnings
    given:
      - input: ref('stg_variants')
        rows: [{weather_variant: shares}, {weather_variant: per cent}, {weather_variant: neither}]
      - input: ref('stg_wind_rose')
        rows:
          - {variant: shares, probability: 0.995, hs_m: 1}
          - {variant: per cent, probability: 101, hs_m: 1}
          - {variant: neither, probability: 0.98, hs_m: 1}
      - {input: ref('int_metocean__stations'), rows: []}
      - {input: ref('int_metocean__wind_rose'), rows: []}
      - {input: ref('int_metocean__tides'), rows: []}
    expect:
      rows: [{variant: neither, code: rose_total}]
