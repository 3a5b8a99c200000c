seeds:
  - name: metocean_constants
    description: One row per constant of the wind, wave and current climate.
    config: {column_types: {value: double}}
