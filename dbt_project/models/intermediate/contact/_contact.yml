models:
  - name: int_contact__targets
    description: One row per variant and object or shape of a shoal, numbered for the kernels.
  - name: int_contact__streams
    description: >
      One row per variant, leg or off-route cell, flow and loading condition. Passages and miles are without the
      variant's overall factor, which is applied to the results.
  - name: int_contact__drift_inputs
    description: One row per distinct set of arguments of the drift model, with the variants that share it.
  - name: int_contact__drift
    description: One row per such set, with the model's tables.
  - name: int_contact__ram
    description: One row per distinct set of arguments of the ram model, with the variants that share it and its tables.
  - name: int_contact__by_energy
    description: >
      One row per variant, hazard, target and band of kinetic energy (twenty to a decade), with the band's mean
      energy before added mass.
  - name: int_contact__warnings
    description: One row per variant and warning.
