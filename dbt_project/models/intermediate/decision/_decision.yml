models:
  - name: int_decision__accidents
    description: >
      One row per variant, farm or other subject, hazard, link and ship class, with the mean outflow of oil in one
      accident. A collision counts half for each ship.
  - name: int_decision__drift_ratios
    description: One row per variant, subject, drift parameter and factor, with the ratio in which the frequency changes.
  - name: int_decision__observed_counts
    description: >
      One row per variant, link and ship class that AIS gave, with the passages observed. Off the routes they are
      ship-days, and there is a row for each subject.
  - name: int_decision__percentiles
    description: One row per row of risk_summary, with its percentiles and each parameter's swing.
  - name: int_decision__warnings
    description: One row per variant and warning about thresholds and costs.
