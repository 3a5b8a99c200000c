models:
  - name: int_ais__file_hours
    description: One row per AIS file and clock hour in which it has a report. Incremental by file.
  - name: int_ais__observation
    description: One row per tracks_variant, with the time that it observed and the factor that turns its sums into yearly ones.
  - name: int_ais__days
    description: One row per tracks_variant and day. batch_id changes when the day's files, the cleaning or the area do.
  - name: int_ais__tracks
    description: >
      One row per day and ship, with its static data, the points of its cleaned and thinned tracks, its jumps, and
      tallies by file. Incremental by day.
  - name: int_ais__segments
    description: One row per tracks_variant and pair of successive points of a track.
  - name: int_ais__ships
    description: One row per tracks_variant, day and ship, with its type, dimensions and size class, estimated where unknown.
  - name: int_ais__assignment_days
    description: One row per links_variant and day. batch_id changes when the day's tracks or the links do.
  - name: int_ais__pieces
    description: One row per stretch of track in one cell and on one leg or none. Incremental by day.
  - name: int_ais__classed_pieces
    description: One row per links_variant and piece, with its link and its ship.
  - name: int_ais__passages
    description: One row per links_variant and unbroken run of a ship along a leg.
  - name: int_ais__lateral_shapes
    description: >
      One row per links_variant, link and direction, and one for each class with enough passages, with the histogram of
      offsets and the normal lanes fitted to it.
  - name: int_ais__flows
    description: One row per links_variant, link, direction, class and lane.
  - name: int_ais__turns
    description: One row per links_variant and pair of legs that ships were seen to sail one after the other.
  - name: int_ais__cell_hours
    description: One row per links_variant, cell, link or none, direction, class, and sector of course.
  - name: int_ais__file_tallies
    description: One row per AIS file, with the positions that cleaning left out, and reported over sailed speed.

unit_tests:
  - name: only_a_silence_over_six_hours_is_unobserved
    model: int_ais__observation
    given:
      - input: ref('stg_variants')
        rows: [{tracks_variant: base}]
      - input: source('study', 'variant_files')
        format: sql
        rows: select 'base' as variant, 'f' as file_id
      - input: source('study', 'settings_ais')
        format: sql
        rows: select 'base' as variant, 0.5::double as sample_share, 6::double as max_silence_h
      - input: ref('int_ais__file_hours')
        format: csv
        rows: |
          file_id,hour,first_time,last_time,position_count
          f,2024-01-01 00:00,2024-01-01 00:00,2024-01-01 00:30,9
          f,2024-01-01 06:00,2024-01-01 06:30,2024-01-01 06:30,1
          f,2024-01-01 12:00,2024-01-01 12:45,2024-01-01 13:00,2
    expect:
      rows: [{observed_h: 6.75}]

  - name: a_ship_takes_the_nearest_static_report_and_then_the_register
    model: int_ais__ships
    given:
      - input: ref('int_ais__days')
        rows:
          - {batch_id: 1, tracks_variant: base, day: 2024-01-01}
          - {batch_id: 2, tracks_variant: base, day: 2024-01-02}
          - {batch_id: 3, tracks_variant: base, day: 2024-01-03}
      - input: ref('int_ais__tracks')
        format: sql
        rows: |
          select *, null::double as draught_m
          from (values
              (1, 'late', null, null, null, null), (2, 'late', 'cargo', 100, 63, 1599), (3, 'late', null, null, null, 1600),
              (1, 'silent', null, null, null, null)
          ) as tracks (batch_id, mmsi, ship_type, length_m, beam_m, gross_tonnage)
      - input: source('study', 'variant_files')
        format: sql
        rows: select 'base' as variant, 'f' as file_id, 0 as file_position
      - input: ref('stg_ships')
        format: sql
        rows: |
          select 'f' as file_id, 'late' as mmsi, 'bulk' as ship_type, 90 as length_m, null::double as beam_m,
              null::double as draught_m, null::double as gross_tonnage
      - input: ref('ship_types')
        format: csv
        rows: |
          ship_type,ais_group,length_per_beam,block_coefficient,draught_per_length,draught_base_m,depth_per_length,depth_base_m,topside_per_length,typical_length_m
          bulk,cargo,5,0.8,0.05,1,0.1,0,0,190
          unknown,unknown,5,0.5,0.05,0,0.1,0,0,40
      - input: ref('hull_constants')
        rows: [{name: gt_per_m3, value: 0.25}, {name: min_freeboard_per_length, value: 0}]
      - input: ref('int_traffic__tonnage_curves')
        rows: []
      - input: ref('size_classes')
        rows: [{size_class: 1, from_gt: 0}, {size_class: 3, from_gt: 1000}, {size_class: 4, from_gt: 1600}]
    expect:
      format: csv
      rows: |
        mmsi,day,ship_type,length_m,gross_tonnage,size_class,is_length_estimated
        late,2024-01-01,bulk,100,1599,3,false
        late,2024-01-02,bulk,100,1599,3,false
        late,2024-01-03,bulk,100,1600,4,false
        silent,2024-01-01,unknown,40,160,1,true
