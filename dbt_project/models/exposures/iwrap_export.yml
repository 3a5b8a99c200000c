exposures:
  - name: iwrap_export
    label: searoom export STUDY FILE.xml
    type: application
    maturity: high
    description: Writes one variant's traffic picture, seabed, structures and wind as an IWRAP project.
    owner: {name: Searoom}
    depends_on:
      - ref('int_collision__parties')
      - ref('int_metocean__wind_rose')
      - ref('int_structures__objects')
      - ref('int_structures__seabed')
      - ref('int_traffic__arms')
      - ref('int_traffic__causation_factors')
      - ref('int_traffic__failure_rates')
      - ref('ships_at_anchor')
      - ref('int_traffic__leg_flows')
      - ref('int_traffic__legs')
      - ref('int_traffic__movements')
      - ref('map_layers')
      - ref('off_route_collisions')
      - ref('shared_hours')
      - ref('run_info')
      - ref('stg_variants')
      - ref('tide_table')
      - ref('traffic_density')
      - ref('variants')
