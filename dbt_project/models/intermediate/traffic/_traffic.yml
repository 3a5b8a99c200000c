models:
  - name: int_traffic__tonnage_curves
    description: One row per ship type and whole metre of length, with the estimated gross tonnage.
  - name: int_traffic__original_legs
    description: One row per links_variant and straight leg, given or found, as AIS is assigned to it.
  - name: int_traffic__legs
    description: One row per variant and straight leg of a link, after the variant has moved or closed it.
  - name: int_traffic__detours
    description: One row per variant, closed link and link that takes its traffic.
  - name: int_traffic__factors
    description: One row per variant, link (or off-route) and ship type, with the variant's factors on its traffic.
  - name: int_traffic__flows
    description: >
      One row per variant and flow, from the table or from AIS, with every dimension filled in and its loading
      conditions. A flow sails each leg of its link.
  - name: int_traffic__observed_cells
    description: The rows of int_ais__cell_hours for each variant, with its factors, and moved with its waypoints.
  - name: int_traffic__off_route
    description: One row per variant, cell, class and sector of course, of the traffic under way that no link takes.
  - name: int_traffic__cell_hours
    description: >
      All traffic by variant, cell, link (null off the routes), direction, class and course: as the tracks show it,
      or spread from the flow where a table or a variant replaces them.
  - name: int_traffic__causation_factors
    description: One row per variant, link (or off-route), ship type and hazard for which the study gives a factor.
  - name: int_traffic__failure_rates
    description: One row per variant and class. Failures are hours × the one rate + miles × the other.
  - name: int_traffic__warnings
    description: One row per variant and warning. It stops the run where the AIS has no track in the area.

unit_tests:
  - name: a_stated_failure_rate_holds_for_all_ships
    model: int_traffic__failure_rates
    given:
      - input: source('study', 'settings_drift')
        format: sql
        rows: |
          select * from (values ('seed', null, null), ('hourly', 0.5::double, null), ('by mile', null, 0.25::double))
              as settings (variant, engine_failures_per_hour, engine_failures_per_nm)
      - input: ref('engine_failures')
        rows: [{ship_type: roro, size_class: 5, failures_per_hour: 0.125}]
    expect:
      rows:
        - {variant: seed, failures_per_hour: 0.125, failures_per_nm: 0}
        - {variant: hourly, failures_per_hour: 0.5, failures_per_nm: 0}
        - {variant: by mile, failures_per_hour: 0, failures_per_nm: 0.25}
