models:
  - name: int_channel__levels
    description: One row per variant, gauge and time, with the level above the datum of the channels' depths.
  - name: int_channel__segments
    description: One row per variant, channel and segment, with its gauge and water level if it gives a depth.
  - name: int_channel__passages
    description: One row per variant, channel and ship, with what the model is given and the tables that it returns.
  - name: int_channel__warnings
    description: One row per variant and warning about its channels.
