seeds:
  - name: trajectory_constants
    description: One row per constant of the trajectory models.
    config: {column_types: {value: double}}
  - name: trajectory_binnings
    description: One row per way of binning the weather that drift_convergence tries.
