models:
  - name: int_metocean__positions
    description: One row per weather_variant, input and position in it, with the station that the position belongs to.
  - name: int_metocean__weather
    description: >
      One row per weather_variant, wind station and time, with the waves of the nearest wave station and the time
      that the sample counts for. Waves are null only in the gaps of a record that has waves.
  - name: int_metocean__currents
    description: One row per weather_variant, current station and time.
  - name: int_metocean__wind_rose
    description: One row per weather_variant, station, sector and force. A given rose has no position.
  - name: int_metocean__scenarios
    description: One row per weather_variant, wind station and occupied bin of wind and waves.
  - name: int_metocean__tides
    description: >
      One row per weather_variant and current station, with its regime, its spring (1) and neap (2) cycles, and
      windows of its record where it is not tidal. A given tide table has no position.
  - name: int_metocean__current_starts
    description: >
      One row per weather_variant, current station, start and step of 12.5/13 h. The starts are equally likely, and
      a start's last step leads to its first.
  - name: int_metocean__mean_tide
    description: One row per weather_variant, current station and step from peak flood, of the mean of spring and neap.
  - name: int_metocean__stations
    description: One row per weather_variant, kind of record and station.
  - name: int_metocean__warnings
    description: One row per weather_variant and warning about its wind, waves or current.
