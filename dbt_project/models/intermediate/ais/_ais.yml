models:
  - name: int_ais__file_hours
    description: One row per AIS file and clock hour in which it has a report. Incremental by file.
  - name: int_ais__observation
    description: One row per feed, with the time that it observed and the factor that turns its sums into yearly ones.
  - name: int_ais__days
    description: One row per feed and day. batch_id changes when the day's files, the cleaning or the area do.
  - name: int_ais__tracks
    description: >
      One row per day and ship, with its static data, the points of its cleaned and thinned tracks, its jumps, and
      tallies by file. Incremental by day.
  - name: int_ais__segments
    description: One row per feed and pair of successive points of a track.
  - name: int_ais__ships
    description: One row per feed, day and ship, with its type, dimensions and size class, estimated where unknown.
  - name: int_ais__survey_days
    description: One row per survey and day. batch_id changes when the day's tracks or the links do.
  - name: int_ais__pieces
    description: One row per stretch of track in one cell and on one leg or none. Incremental by day.
  - name: int_ais__classed_pieces
    description: One row per survey and piece, with its link and its ship.
  - name: int_ais__passages
    description: One row per survey and unbroken run of a ship along a leg.
  - name: int_ais__lateral_shapes
    description: >
      One row per survey, link and direction, and one for each class with enough passages, with the histogram of
      offsets and the normal lanes fitted to it.
  - name: int_ais__flows
    description: One row per survey, link, direction, class and lane.
  - name: int_ais__turns
    description: One row per survey and pair of legs that ships were seen to sail one after the other.
  - name: int_ais__cell_hours
    description: One row per survey, cell, link or none, direction, class, and sector of course.
  - name: int_ais__file_tallies
    description: One row per AIS file, with the positions that cleaning left out, and reported over sailed speed.
