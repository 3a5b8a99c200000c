models:
  - name: int_structures__objects
    description: One row per variant and object, with a unique id. geometry is null for a point with a size.
    data_tests:
      - sound: {arguments: {key: [variant, object_id], finite: [lon, lat]}}
    columns:
      - {name: heading_deg, description: "The bearing of a rectangle's length [° true]."}
      - {name: clearance_m, description: "The free height under a bridge span. Null for any other object [m]."}
      - {name: is_clearance_ignored, description: "Whether the input gave a clearance to a turbine or a farm's object."}
      - {name: capacity_mj, description: "The impact energy that it withstands [MJ]."}
      - {name: built_year, description: "The first year in which it stood, where the input says so."}
      - {name: is_laid_out, description: Whether it is a turbine of a grid in a planned farm's outline.}
  - name: int_structures__farms
    description: One row per variant and wind farm, with its outline as given or as drawn around its objects.
    data_tests:
      - sound: {arguments: {key: [variant, wind_farm_id], finite: [lon, lat]}}
    columns:
      - {name: is_planned, description: "Whether it is not built yet, so that the variant's traffic is redrawn round it."}
  - name: int_structures__grid_warnings
    description: One row per variant and warning about a depth grid.
    data_tests:
      - sound: {arguments: {key: [variant, code, message]}}
  - name: int_structures__shoals
    description: One row per variant and shape of a shoal, as given or as contoured from a depth grid. The models read int_structures__seabed.
    data_tests:
      - sound: {arguments: {key: [variant, shoal_id, depth_m, geometry]}}
    columns:
      - {name: depth_m, description: "It stops ships of greater draught [m]."}
  - name: int_structures__callers
    description: >
      One row per tracks_variant, built farm and ship that called at one of its structures. The mart service_craft
      describes the columns.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, wind_farm_id, mmsi]}}

  - name: int_structures__shallow_squares
    description: One row per square of 0.01° near a shoal of any variant, with its least depth. Empty without AIS.
    data_tests:
      - sound: {arguments: {key: [column_no, row_no]}}
  - name: int_structures__sighting_days
    description: One row per day of the base case's AIS, whose batch_id changes with its tracks, its draughts and the shoals.
    data_tests:
      - sound: {arguments: {key: [day]}}
  - name: int_structures__day_sightings
    description: >
      One row per day and row that int_structures__sightings would have for it, and a row of nulls for each day.
      Incremental by day. It has no key, since a busy day has such rows for each of its parts.
  - name: int_structures__sightings
    description: >
      One row per place near a shoal, to about 50 m, and each of the two deepest witnesses that the base case's AIS
      shows there.
    data_tests:
      - sound: {arguments: {key: [lon, lat, witness_no], amounts: [draught_m]}}
    columns:
      - {name: witness_no, description: "A ship on one day. Where its track is steady it counts twice, once negated."}
  - name: int_structures__seabed
    description: >
      One row per variant and shape of a shoal, less the channels that today's ships sail through it. Contact,
      grounding, trajectories and the tug planner read it.
    data_tests:
      - sound: {arguments: {key: [variant, shoal_id, depth_m, geometry]}}
    columns:
      - {name: depth_m, description: "It stops ships of greater draught [m]."}
  - name: int_structures__barriers
    description: One row per variant and line that stops a share of the drifters.
    data_tests:
      - sound: {arguments: {key: [variant, barrier_id, geometry], shares: [stop_share]}}
  - name: int_structures__tugs
    description: One row per variant, tug and wind force at which it is on station.
    data_tests:
      - sound: {arguments: {key: [variant, tug_id, beaufort, lon, lat]}}
    columns:
      - {name: extra_time_h, description: "Its time to be warned, get under way and make fast [h]."}
      - {name: max_size_class, description: "The largest ships on a link that it can hold."}
      - {name: max_size_class_off_route, description: "The same for ships on no link."}

unit_tests:
  - name: a_tugs_row_for_one_force_goes_before_its_row_for_all
    model: int_structures__tugs
    given:
      - input: ref('stg_tugs')
        format: sql
        rows: |
          select
              'base' as variant, 2 as line, 3.0 as lon, 52.0 as lat, 1.0 as extra_time_h,
              null::int as max_size_class_off_route, *
          from (values ('a', null, 14, null), ('a', 9, 8, 5), ('b', 9, 10, null))
              as tugs (tug_id, beaufort, speed_kn, max_size_class)
      - input: ref('beaufort')
        rows: [{beaufort: 3}, {beaufort: 9}]
      - input: ref('size_classes')
        rows: [{size_class: 8}]
    expect:
      rows:
        - {tug_id: a, beaufort: 3, speed_kn: 14, max_size_class_off_route: 8}
        - {tug_id: a, beaufort: 9, speed_kn: 8, max_size_class_off_route: 5}
        - {tug_id: b, beaufort: 9, speed_kn: 10, max_size_class_off_route: 8}

  - name: missing_and_repeated_ids_are_made_unique
    model: int_structures__objects
    given:
      - input: source('study', 'farm_choices')
        format: sql
        rows: select 'base' as variant, null::varchar[] as farms, ['gone'] as without_farms
      - input: source('study', 'planned_farms')
        format: sql
        rows: |
          select
              'base' as variant, 'A' as wind_farm_id, null::double as spacing_m, null::double as diameter_m,
              null::double as rows_deg, false as replaces_turbines
      - input: ref('stg_wind_farms')
        format: sql
        rows: select 'base' as variant, 'A' as wind_farm_id, null::blob as geometry where false
      - input: ref('stg_objects')
        format: sql
        rows: |
          select
              'base' as variant, 'f' as file_id,
              null::varchar as kind, 3::double as lon, 8.0 as diameter_m, null::double as length_m,
              null::double as width_m, null::double as heading_deg, null::double as clearance_m,
              null::double as capacity_mj, null::int as built_year, null::blob as geometry, *
          from (values
              ('T1', 'A', 1::double), ('T1', 'B', 2), ('T2', 'A', 4), ('T2', 'A', 3), (null, 'A', 5),
              ('T3', 'A', 6), ('T4', 'gone', 7)
          ) as objects (object_id, wind_farm_id, lat)
    expect:
      rows:
        - {object_id: A T1, lat: 1}
        - {object_id: B T1, lat: 2}
        - {object_id: "T2 #1", lat: 3}
        - {object_id: "T2 #2", lat: 4}
        - {object_id: "A #1", lat: 5}
        - {object_id: T3, lat: 6}

  - name: a_steady_track_is_two_witnesses_and_a_far_stray_or_a_ship_of_no_known_size_is_none
    model: int_structures__day_sightings
    overrides:
      macros:
        days_of_round: "select 1 as batch_id, 'b' as tracks_batch_id"
        in_round: "true"
        in_ship_part: "true"
    given:
      - input: ref('int_structures__sighting_days')
        rows: []
      - input: ref('int_structures__shallow_squares')
        format: sql
        rows: select column_no, row_no, 2 as depth_m from range(399, 402) as c (column_no), range(5399, 5402) as r (row_no)
      - input: ref('stg_variants')
        rows: [{variant: base, tracks_variant: base}]
      - input: ref('int_ais__days')
        format: sql
        rows: select 'b' as batch_id, 'base' as tracks_variant
      - input: ref('int_ais__ships')
        format: sql
        rows: |
          select 'base' as tracks_variant, 1 as day, 90 as length_m, false as is_draught_reported, *
          from (values (1, 5, false), (2, 6, false), (3, 7, true), (4, 8, false))
              as ships (mmsi, draught_m, is_length_estimated)
      - input: ref('int_ais__tracks')
        format: sql
        rows: |
          select
              'b' as batch_id, 1 as day, mmsi, []::struct(first_s double, draught_m double)[] as draughts, 5 as point_count,
              [{'track_no': 1, 'time_s': 0, 'lon': lon::double, 'lat': 54::double} for lon in lons] as points
          from (values (1, [4, 4, 4, 4]), (2, [4.005, 4.005]), (3, [4, 4, 4, 4]), (4, [5, 5, 4.002, 5, 5]))
              as tracks (mmsi, lons)
    expect:
      rows: [{draught_m: 5}, {draught_m: 5}, {draught_m: 6}, {draught_m: null}]
