models:
  - name: int_incidents__period
    description: One row with the years and settings of the calibration. None in a study without incidents.
  - name: int_incidents__warnings
    description: One row per warning about the register of accidents and the calibration on it.
