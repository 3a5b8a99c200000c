seeds:
  - name: uncertain_factors
    description: >
      One row per uncertain parameter, with the 5th and 95th percentile of the factor on it. The distribution is
      lognormal, log_uniform or uniform.
    config: {column_types: {p05_factor: double, p95_factor: double}}
  - name: hazard_outcomes
    description: >
      One row per hazard: how many of its ships move or are struck sideways, the angle between two ships' courses,
      the chance that an accident opens a bunker tank or a laden oil carrier's cargo tank, and the share then lost.
    config:
      column_types:
        meeting_angle_deg: double
        bunker_spill_probability: double
        cargo_spill_probability: double
        bunker_lost_share: double
        cargo_lost_share: double
  - name: ship_oil
    description: >
      One row per ship type: its bunkers and its oil cargo as shares of the laden displacement, and the share of
      its laden ships whose cargo is oil.
    config: {column_types: {bunker_share: double, oil_cargo_share: double, oil_carrier_share: double}}
  - name: tug_constants
    description: One row per default of `searoom tugs`.
    config: {column_types: {value: double}}
