exposures:
  - name: drift_command
    label: searoom drift
    type: application
    maturity: high
    description: Forecasts one ship's drift among the farms, objects, coast and tugs of a study's last run.
    owner: {name: Searoom}
    depends_on:
      - ref('variants')
      - ref('int_metocean__currents')
      - ref('int_metocean__weather')
      - ref('int_structures__farms')
      - ref('int_structures__objects')
      - ref('int_structures__tugs')
      - ref('int_trajectory__current_cycles')
      - ref('int_trajectory__lines')
      - ref('int_trajectory__places_at_sea')
      - ref('int_trajectory__variant_settings')
      - ref('beaufort')
      - ref('hull_constants')
      - ref('metocean_constants')
      - ref('samson_constants')
      - ref('ship_types')
      - ref('size_classes')
      - ref('trajectory_constants')
