models:
  - name: stg_variants
    description: >
      One row per variant. weather_variant, tracks_variant and links_variant name the first variant with the same
      weather, the same AIS, and the same AIS and links. Heavy work is done once under that name.
    data_tests:
      - sound: {arguments: {key: [variant]}}
  - name: stg_area
    description: One row, so with no key, with the study's area, which is null where the study states none.
    columns:
      - {name: span_deg, description: "From the western edge eastwards to the eastern one [°]."}
  - name: stg_set_aside
    description: One row per row of an input that a reader set aside. Ephemeral, as the mart set_aside holds them all. It has no key.
