models:
  - name: int_routes__links
    description: >
      One row per links_variant that has AIS and no links, and link found in a sample of its track segments. Fishing and
      pleasure craft do not count. Links that meet have exactly the same waypoint.
    data_tests:
      - sound: {arguments: {key: [links_variant, link_id]}}
    columns:
      - {name: link_id, description: "Its middle in degrees and minutes."}
      - {name: width_m, description: "Full width of its corridor [m]."}

  - name: int_routes__warnings
    description: One row per links_variant whose links were looked for, with how many were found and what they hold.
    data_tests:
      - sound: {arguments: {key: [variant]}}
