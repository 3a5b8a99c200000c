models:
  - name: int_risk__modelled
    description: One row per variant and hazard that its inputs allow. Only these get a figure, zero included.
  - name: int_risk__by_link
    description: One row per variant, link (or off-route) and modelled hazard.
  - name: int_risk__calibration
    description: One row per hazard, with the factor of its kind of accident where there is one.
