models:
  - name: int_structures__objects
    description: One row per variant and object, with a unique id. geometry is null for a point with a size.
    data_tests:
      - sound: {arguments: {key: [variant, object_id], finite: [lon, lat]}}
  - name: int_structures__farms
    description: One row per variant and wind farm, with its outline as given or as drawn around its objects.
  - name: int_structures__shoals
    description: One row per variant and shape of a shoal, as given or as contoured from a depth grid.
  - name: int_structures__barriers
    description: One row per variant and line that stops a share of the drifters.
  - name: int_structures__tugs
    description: One row per variant, tug and wind force at which it is on station.
