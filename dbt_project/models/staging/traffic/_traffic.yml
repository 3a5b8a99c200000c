models:
  - name: stg_ais
    config: {tags: [needs_ais]}
    description: One row per AIS report, as in the lake. It has no variant, since it is too long to copy for each, and no key.
  - name: stg_traffic
    config: {tags: [needs_traffic]}
    description: One row per variant and flow that the study gives as a table. It has no key, since a class may have several.
    columns:
      - {name: offset_shape, description: normal or uniform.}
      - {name: offset_mean_m, description: "Mean offset to starboard of the flow's course, of either shape [m]."}
      - {name: offset_sd_m, description: "Standard deviation of the offset, of either shape [m]."}
  - name: stg_links
    config: {tags: [needs_links]}
    description: One row per variant and straight leg of a link that the study gives.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, leg]}}

unit_tests:
  - name: a_uniform_flow_becomes_its_mean_and_spread
    model: stg_traffic
    given:
      - input: source('study', 'variant_files')
        format: sql
        rows: select 'base' as variant, 'f' as file_id, 0 as file_position
      - input: source('lake', 'traffic')
        format: sql
        rows: |
          select
              'f' as file_id, 'a' as link_id, 'forward' as direction, 'bulk' as ship_type, 5 as size_class,
              1.0 as ships_per_year, 9.0 as speed_kn, null::double as speed_sd_kn, null::double as length_m,
              null::double as beam_m, null::double as draught_m, null::double as wind_area_m2,
              null::double as air_draught_m, null::double as ballast_share, null::double as from_share,
              null::double as to_share, null::double as self_overtaking_share, null::double as self_meeting_share,
              null::double as pace_factor, *
          from (values (null, null, 0::double, sqrt(12)), (70::double, 0::double, null, null))
              as offsets (offset_mean_m, offset_sd_m, offset_min_m, offset_max_m)
    expect:
      rows:
        - {offset_shape: uniform, offset_sd_m: 1}
        - {offset_shape: normal, offset_sd_m: 0}
