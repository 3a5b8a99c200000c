seeds:
  - name: channel_constants
    description: One row per constant of squat and of the built-in ship.
    config: {column_types: {value: double}}
  - name: built_in_response
    description: >
      One row per power of the speed [kn] in the moments of the built-in ship, m0 [m²] and m2 [m²/s²]. Its
      coefficient is the base plus the other column times the clearance [m].
    config:
      column_types: {m0_base: double, m0_per_clearance: double, m2_base: double, m2_per_clearance: double}
