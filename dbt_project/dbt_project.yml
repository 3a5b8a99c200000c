name: searoom
version: "1.0.0"
profile: searoom
require-dbt-version: [">=1.11.0", "<1.12.0"]

seed-paths: ["../seeds"]

flags:
  send_anonymous_usage_stats: false
  require_generic_test_arguments_property: true

# Tables throughout: a view over the lake or over a UDF would fail in any other client.
models:
  searoom:
    +materialized: lean_table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    marts:
      +schema: marts
      +contract: {enforced: true}

# A run cannot afford a test for each of these. The test suite and `dbt build` run them.
data_tests:
  searoom:
    staging:
      +tags: suite
    intermediate:
      +tags: suite

seeds:
  searoom:
    +schema: seeds
    # Python reads these itself.
    settings:
      +enabled: false
    readers:
      +enabled: false
