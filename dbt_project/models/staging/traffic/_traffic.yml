models:
  - name: stg_traffic
    description: One row per variant and flow that the study gives as a table.
  - name: stg_links
    description: One row per survey and straight leg of a link that the study gives.
