models:
  - name: int_encounters__variants
    description: One row per variant of the study that has AIS, with its rules for encounters in SI units.
    data_tests:
      - sound: {arguments: {key: [variant]}}
    columns:
      - {name: listed_variant, description: "The first variant with the same AIS, links and rules, which holds the rows."}
      - name: todays_variant
        description: >
          The same sea without its planned farms, or else the first with the same AIS and links whose traffic is
          today's. Null where there is none.

  - name: int_encounters__days
    description: One row per listed variant and day of its AIS.
    data_tests:
      - sound: {arguments: {key: [variant, day]}}
    columns:
      - {name: batch_id, description: "Changes when the rules do, or the tracks or pieces of this day or the day before."}
      - {name: sources, description: "Those two days, in int_ais__days and int_ais__assignment_days."}

  - name: int_encounters__spells
    description: >
      One row per pair of ships and spell of one day in which they were close, and a row of nulls for each day.
      Incremental by day. It has no key, since a busy day has such a row for each of its parts.
    columns:
      - {name: batch_id, description: "The day, in int_encounters__days."}
      - {name: time_s, description: "The moment of the least distance, since 1970 [s]."}
      - {name: close_s, description: "From from_s to to_s, less the lapses [s]."}
      - {name: steady_s, description: "The part of close_s in which their velocities differ by under encounters.company_speed_kn [s]."}
      - {name: is_open, description: "Whether it may go on in another day, or in another part of this one."}
      - {name: leg_no, description: "The ship's leg at time_s, in int_traffic__original_legs. Null off the routes."}

  - name: int_encounters__joined
    description: >
      One row per listed variant and encounter of the pairs of ships that have several open spells. These rows take the
      place of those spells.
    data_tests:
      - sound: {arguments: {key: [variant, mmsi, other_mmsi, time_s]}}

  - name: int_encounters__seen
    description: >
      One row per listed variant and encounter, also outside the area. Ephemeral, as a table would hold the spells a
      second time.
    data_tests:
      - sound: {arguments: {key: [variant, mmsi, other_mmsi, time_s]}}

  - name: int_encounters__predicted
    description: >
      One row per todays_variant, distance, place and kind, in harbours and outside, with the passes within the
      distance that the collision model's own pairs of ships give.
    data_tests:
      - sound: {arguments: {key: [variant, distance_m, place, place_id, kind, is_in_harbour], amounts: [per_year]}}

  - name: int_encounters__compared
    description: One row per listed variant, place and kind, as in encounter_comparison. The warnings read it too.
    data_tests:
      - sound: {arguments: {key: [variant, place, place_id, kind]}}

  - name: int_encounters__warnings
    description: One row per variant and reason why its count of encounters may not hold, or speaks against the model.
    data_tests:
      - sound: {arguments: {key: [variant, code, message]}}
