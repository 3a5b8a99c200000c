models:
  - name: int_trajectory__settings
    description: >
      One row per variant, with what every simulation is handed: the model's settings and constants, the farms, the
      lines that stop a ship, places known to be at sea, the scenarios and the tide. `searoom drift` reads it too.
  - name: int_trajectory__sources
    description: >
      One row per leg or off-route cell, flow and loading condition of any variant, with each variant's failures a
      year. Its reference hours are those of the first variant that has it.
  - name: int_trajectory__layouts
    description: One row per distinct layout of the threat map, with its variants, its start points, cells and sectors.
  - name: int_trajectory__ships
    description: One row per variant with a threat map, and ship that drifts on it.
  - name: int_trajectory__weights
    description: >
      One row per variant, cell, start point and ship: the weight of that P_drift in the cell's own, and the cell's
      activity. A cell's weights sum to 1.
  - name: int_trajectory__simulations
    description: One row per distinct simulation of the threat map, with the variants that share it and its tables.
  - name: int_trajectory__replays
    description: One row per such simulation, with the replay, convergence and sample paths at a few of its start points.
  - name: int_trajectory__contacts
    description: One row per distinct simulation of the traffic's failures, with its variants and their frequencies.
  - name: int_trajectory__casualties
    description: One row with the forecasts of the base case's casualties, or none.
  - name: int_trajectory__warnings
    description: One row per variant and warning.
