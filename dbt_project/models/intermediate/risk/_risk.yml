models:
  - name: int_risk__modelled
    description: One row per variant and hazard that its inputs allow. Only these get a figure, zero included.
  - name: int_risk__by_link
    description: One row per variant, link (or off-route) and modelled hazard.
  - name: int_risk__calibration
    description: One row per hazard, with the factor of its kind of accident where there is one.

unit_tests:
  - name: with_no_wind_drift_is_unknown_and_not_zero
    model: int_risk__modelled
    given:
      - input: ref('stg_variants')
        rows: [{variant: base, weather_variant: base}]
      - input: ref('int_traffic__cell_hours')
        rows: [{variant: base}]
      - input: ref('int_metocean__wind_rose')
        rows: []
      - input: ref('int_structures__objects')
        rows: [{variant: base}]
      - input: ref('int_structures__shoals')
        rows: []
      - input: ref('hazards')
        rows:
          - {hazard: drift, accident: contact, is_powered: false}
          - {hazard: ram, accident: contact, is_powered: true}
          - {hazard: bend, accident: collision, is_powered: true}
          - {hazard: powered_grounding, accident: grounding, is_powered: true}
    expect:
      rows: [{hazard: ram}, {hazard: bend}]
