models:
  - name: int_ais__file_hours
    description: One row per AIS file and clock hour in which it has a report. Incremental by file.
    data_tests:
      - sound: {arguments: {key: [file_id, hour]}}
    columns:
      - {name: position_count, description: "Reports with a position. The others hold only static data [-]."}

  - name: int_ais__hours
    description: One row per tracks_variant and clock hour in which its AIS has a position.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, hour]}}
    columns:
      - {name: ship_count, description: "Ships with a track in or near the area [-]."}
      - {name: minutes, description: "A bit for each minute in which a track has a position."}
      - {name: is_heard, description: "False for an hour with only a few stale rows."}

  - name: int_ais__runs
    description: >
      One row per tracks_variant, day and run of a ship's reports in which it missed no three in a row. Ephemeral. It
      has no key, since two ships may send the same MMSI at the same time.
    columns:
      - {name: usual_s, description: "The mean step between its reports, and at least a minute [s]."}

  - name: int_ais__lulls
    description: One row per tracks_variant and time at which many of the ships under way vanished together, or first appeared.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, from_s, is_remainder]}}
    columns:
      - {name: is_remainder, description: "Whether it is of places that stayed unheard when another lull ended."}
      - {name: to_s, description: "When many appeared together, or else the feed's end, since 1970 [s]."}
      - {name: edge_s, description: "When the ships vanished, or its to_s if it began with the feed [s]."}
      - {name: lost_count, description: "The ships that vanished, of ship_count under way [-]."}
      - {name: lost_per_heard, description: "Their hours in the lull, over all hours heard under way [-]."}

  - name: int_ais__outages
    description: One row per tracks_variant and stretch of time in which its AIS feed did not work. None overlap.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, from_s]}}
    columns:
      - {name: from_s, description: "Its start, since 1970 [s]."}
      - {name: ship_count, description: "The ships that were present and went unheard, if any show it [-]."}
      - {name: is_long_silence, description: "Whether the whole feed was silent for over ais.max_silence_h."}
      - {name: is_partial, description: "Whether some receivers went on. What they heard then must not count."}

  - name: int_ais__gap_miles
    description: One row per tracks_variant whose ships sailed on in gaps of their tracks. Ephemeral.
    data_tests:
      - sound: {arguments: {key: [tracks_variant]}}
    columns:
      - {name: lost_miles_per_year, description: "Straight across the gaps, in the area and in observed time [nm/year]."}

  - name: int_ais__observation
    description: One row per tracks_variant with AIS, with the time that it observed.
    data_tests:
      - sound: {arguments: {key: [tracks_variant]}}
    columns:
      - {name: observed_h, description: "The span of the AIS less its outages [h]."}

  - name: int_ais__observed_days
    description: >
      One row per tracks_variant and day of its AIS, or between such days. Every yearly figure from AIS is scaled by it.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, day], amounts: [per_year_factor]}}
    columns:
      - {name: season_no, description: "0 for December to February, 1 for March to May, and so on."}
      - {name: observed_h, description: "The time of that day in which the feed worked [h]."}
      - {name: season_weight, description: "1 unless ais.weight_seasons is set. Its mean over the observed time is 1 [-]."}
      - {name: per_year_factor, description: "Turns a sum over that day's AIS into its part of a yearly one [1/year]."}

  - name: int_ais__days
    description: One row per tracks_variant and day of AIS.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, day]}}
    columns:
      - {name: batch_id, description: "Changes when the day's files, the cleaning or the area do."}
      - name: file_hours
        description: >
          The files and hours that the day is cleaned from, which include the hours around it.
      - {name: row_count, description: "Positions in those hours [-]."}

  - name: int_ais__tracks
    description: One row per day and ship, with its static data and its cleaned tracks. Incremental by day.
    data_tests:
      - sound: {arguments: {key: [batch_id, mmsi]}}
    columns:
      - {name: batch_id, description: "The day, in int_ais__days."}
      - {name: points, description: "The points of its cleaned and thinned tracks."}
      - {name: draughts, description: "Each run of reports of one draught, without strays, in order of time."}
      - {name: draught_m, description: "The last of those [m]."}
      - {name: jumps, description: "The file and line of each position that was left out as a jump."}
      - {name: tallies, description: "By file, how many positions were kept and left out."}
      - {name: length_m_counts, description: "How often it reported each length. Likewise its type, beam and tonnage."}
      - {name: hours, description: "When it was heard, for int_ais__hours."}
      - {name: runs, description: "The same for int_ais__runs."}
      - {name: stays, description: "Where it lay still, for int_ais__stays. Likewise stops and glimpses."}
      - {name: adrift, description: "The segments in which it moved slowly and well off its heading."}
      - {name: watches, description: "The time and the distance in the area in which it could have been seen so."}

  - name: int_ais__stays
    description: >
      One row per tracks_variant, day and spell of five minutes or more in which a ship kept its status and stayed
      within 500 m of one spot, at under 2 kn. A slow track that is shorter, even a single position, is one too.
      Ephemeral. It has no key, since two ships may send the same MMSI.
    columns: &stay_columns
      - {name: from_s, description: "Its start, since 1970 [s]."}
      - {name: lon, description: "With lat, the ship's mean place [° east]."}
      - {name: radius_m, description: "Half its widest span [m]."}
      - {name: spread_m, description: "The root mean square of the distance from the mean place [m]."}
      - {name: stretch_m2, description: "The variance of its places to the east, less that to the north [m²]."}
      - {name: covariance_m2, description: "Of the places to the east and to the north [m²]."}
      - {name: status, description: "at_anchor, moored or aground, and null for any other or none."}
      - {name: starts_track, description: "Whether it starts at the first point of a track of its day."}
      - {name: ends_track, description: "Whether the track ends with it, and not just the day."}

  - name: int_ais__stops
    description: One row per spell of five minutes or more as in int_ais__stays, but within 75 m. Ephemeral. It has no key.
    columns: *stay_columns

  - name: int_ais__segments
    description: >
      One row per tracks_variant and pair of successive points of a track. Ephemeral, as there are as many as positions.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, day, mmsi, track_no, time_s]}}
    columns:
      - {name: time_s, description: "Its start, since 1970 [s]."}

  - name: int_ais__jumps
    description: One row per position that cleaning left out as a jump. A line of a file may hold several, so it has no key.
    columns:
      - {name: line, description: "Its line in the file."}

  - name: int_ais__reported_ships
    description: One row per tracks_variant, day and ship, with the type and the dimensions that AIS or the register give.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, day, mmsi]}}

  - name: int_ais__habits
    description: One row per day and ship, with how and where it sailed, in steps of ten minutes. Incremental by day.
    data_tests:
      - sound: {arguments: {key: [batch_id, mmsi], amounts: [powered_m, turned_deg]}}
    columns:
      - {name: class_b_share, description: "Of its reports that tell the transponder's class, those of class B [-]."}
      - {name: speed_m2_s, description: "The sum of speed times distance, at 3 kn or more [m²/s]."}
      - {name: turned_deg, description: "The sum of its changes of course under way [°]."}
      - {name: cell_ids, description: "The cells in which it was under way."}

  - name: int_ais__guesses
    description: >
      One row per tracks_variant and ship with neither length nor tonnage. Where there is one, each ship of known length
      has a row too, as a trial.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, mmsi], amounts: [length_m, length_per_beam, spread]}}
    columns:
      - {name: is_trial, description: "True for a known ship, guessed with its type and dimensions hidden."}
      - {name: basis, description: "habits, beam or setting."}
      - {name: spread, description: "The standard deviation of the logarithm of the true length [-]."}
      - name: length_bands
        description: The lengths that it may have, each a share and a factor on length_m. Null for a stated length.
      - {name: ballast_share, description: "For an unknown type: the share of its time in ballast, as the ships like it [-]."}
      - {name: alike_share, description: "The weight of the known ships in the guess. The rest is the fallback's [-]."}

  - name: int_ais__ships
    description: >
      One row per tracks_variant, day and ship, with its type, dimensions and size class, estimated where unknown.
    data_tests:
      - sound: {arguments: {key: [tracks_variant, day, mmsi]}}
    columns:
      - {name: draught_m, description: "The last that it reported, or else its laden draught. A piece may have its own [m]."}
      - {name: is_draught_reported, description: "False for a laden draught, from the register or estimated."}
      - {name: is_size_guessed, description: "True where neither its length nor its tonnage is known."}
      - {name: size_spread, description: "For such a ship, the spread of int_ais__guesses [-]."}

  - name: int_ais__assignment_days
    description: One row per links_variant and day, with all that decides how its tracks are cut into pieces.
    data_tests:
      - sound: {arguments: {key: [links_variant, day]}}
    columns:
      - {name: batch_id, description: "Changes when the day's tracks, the links or the rules do."}
      - {name: breaks_s, description: "The middle of each outage that a track might cross, since 1970 [s]."}
      - {name: partial_outages, description: "The from_s and to_s of each outage of only some receivers."}
      - {name: tracks_batch_id, description: "The day, in int_ais__days."}
      - {name: legs, description: "The legs of int_traffic__original_legs, as cut_tracks takes them."}

  - name: int_ais__pieces
    description: >
      One row per stretch of track in one cell and on one leg or none. Incremental by day. It has no key, since two
      ships may send the same MMSI at the same time.
    columns:
      - {name: batch_id, description: "The day, in int_ais__assignment_days."}
      - {name: leg_no, description: "The leg, in int_traffic__original_legs. Null off the routes."}
      - {name: lon, description: "Its middle, like lat. Null but for a piece under way off the routes [° east]."}
      - {name: reported_draught_m, description: "That of the voyage. Null on a day with no report [m]."}
      - {name: sparse_m, description: "The distance sailed between positions that could hide a turn [m]."}
      - {name: bow_m2, description: "That, times how far the ship may have been from the line between them [m²]."}
      - {name: passage_no, description: "Counts the ship's unbroken runs along a leg."}
      - {name: start_s, description: "Its start, since 1970 [s]."}
      - {name: along_m, description: "Distance made good along the leg [m]."}
      - {name: place_m, description: "Its middle, from the start of the leg [m]."}
      - {name: offset_m, description: "Mean offset, to starboard of the ship's own way along the leg [m]."}

  - name: int_ais__classed_pieces
    description: >
      One row per links_variant and row of int_ais__pieces, with its link and its ship. Ephemeral, as a table would hold
      the pieces a second time. Those of int_anchor__swings are stationary here. Like the pieces, it has no key.

  - name: int_ais__settled_days
    description: One row per links_variant and day, whose batch_id changes with its pieces and with the swings among them.
    data_tests:
      - sound: {arguments: {key: [links_variant, day]}}

  - name: int_ais__steps
    description: >
      One row per day, leg, way along it and step of about a kilometre, with sums weighted by the distance sailed there.
      Incremental by day. It has no key, since a busy day has such rows for each of its parts.
    columns:
      - {name: batch_id, description: "The day, in int_ais__settled_days."}

  - name: int_ais__sections
    description: >
      One row per links_variant, link, section and leg. A section is a part of one leg along which the traffic is about
      the same (see udfs/traffic/profiles.py). Section 0 is the whole link, and a link that needs no other has none.
    data_tests:
      - sound: {arguments: {key: [links_variant, link_id, section_no, leg], shares: [from_share, to_share]}}
    columns:
      - {name: from_m, description: "With to_m, its ends along the leg. At the leg's own ends it is open [m]."}
      - {name: from_share, description: "With to_share, its ends from 0 at the link's start to 1 at its end [-]."}
      - {name: is_profile, description: "True for the sections that the models read, which cover the link once."}

  - name: int_ais__section_days
    description: One row per row of int_ais__settled_days and leg, with the leg's sections.
    data_tests:
      - sound: {arguments: {key: [links_variant, day, leg_no]}}

  - name: int_ais__passage_parts
    description: >
      One row per day, section, unbroken run of a ship along a leg and draught that it reported, and a row of nulls for
      each day and leg. Incremental by day, and so it holds nothing that a later day can change, such as a ship's size.
      It has no key, since a busy day has such a row of nulls for each of its parts.
    columns:
      - {name: batch_id, description: "The day and the leg, in int_ais__section_days."}
      - {name: offset_sum_m2, description: "Like the other sums, it is weighted by the distance along the leg [m²]."}
      - {name: bins, description: "The same sums for each 25 m band of offsets."}

  - name: int_ais__classed_parts
    description: One row per links_variant and row of int_ais__passage_parts, with its link and its ship. Ephemeral.
    data_tests:
      - sound:
          arguments: {key: [links_variant, day, mmsi, passage_no, link_id, section_no, leg, direction, start_s]}

  - name: int_ais__guessed_classes
    description: One row per variant and class of ship in which a size is guessed from evidence.
    data_tests:
      - sound: {arguments: {key: [variant, ship_type, size_class]}}
    columns:
      - {name: ballast_share, description: "The share of their days in ballast, of its ships that report no draught [-]."}
      - {name: draught_slope, description: "By what share their draught grows with their length, as far as it is guessed too [-]."}
      - {name: length_bands, description: "The lengths that its guessed ships may have, each a share and a factor on the guess."}

  - name: int_ais__passages
    description: One row per links_variant, day, section and unbroken run of a ship along a leg.
    data_tests:
      - sound: {arguments: {key: [links_variant, day, mmsi, passage_no, link_id, section_no, leg, direction]}}
    columns:
      - {name: along_m, description: "Distance made good along the leg [m]."}
      - {name: start_s, description: "Its start, since 1970 [s]."}
      - {name: speed_kn, description: "Speed over the ground, weighted by the distance along the leg [kn]."}

  - name: int_ais__lateral_bins
    description: >
      One row per links_variant, link, section, direction, class and 25 m band of offsets. Rows with no class hold the whole
      direction.
    data_tests:
      - sound: {arguments: {key: [links_variant, link_id, section_no, direction, ship_type, size_class, bin_no]}}
    columns:
      - {name: bin_no, description: "The band, counted to starboard from the link's line."}
      - {name: passages, description: "Distance sailed in the band over the section's length [-]."}
      - {name: offset_m, description: "Mean offset in the band [m]."}
      - {name: offset_square_m2, description: "Mean squared offset in the band [m²]."}

  - name: int_ais__lanes
    description: >
      One row per links_variant, link, section, direction, class with enough passages, and normal lane fitted to its offsets.
      Rows with no class hold the whole direction.
    data_tests:
      - sound:
          arguments:
            key: [links_variant, link_id, section_no, direction, ship_type, size_class, offset_mean_m, offset_sd_m]
    columns:
      - {name: share, description: "Of the ships of the class, or of the direction [-]."}
      - {name: offset_mean_m, description: "To starboard of the ships' own course [m]."}

  - name: int_ais__flows
    description: One row per links_variant, link, section, direction, class and lane.
    data_tests:
      - sound:
          arguments:
            key: [links_variant, link_id, section_no, direction, ship_type, size_class, offset_mean_m, offset_sd_m]
    columns:
      - name: ships_per_year
        description: >
          Distance sailed along the section in a year, over the section's length [1/year].
      - {name: observed_passages, description: "The same in the observed time [-]."}
      - {name: pace_h_per_nm, description: "Its ships' hours over the miles that they make good along the link [h/nm]."}
      - {name: draughts, description: "The share of its ships in each band of draughts, deepest first."}
      - {name: self_overtaking_share, description: "Of the pairs of passages of its class, those by one ship [-]."}
      - {name: self_meeting_share, description: "The same for a passage each way [-]."}

  - name: int_ais__turns
    description: >
      One row per links_variant and pair of legs that ships were seen to sail one after the other, each in one
      direction.
    data_tests:
      - sound:
          arguments:
            key: [links_variant, from_link_id, from_leg, from_direction, to_link_id, to_leg, to_direction]

  - name: int_ais__cell_hours
    description: >
      One row per links_variant, cell, leg or none, direction, class and state (under way or not).
    data_tests:
      - sound:
          arguments:
            key: [links_variant, cell_id, link_id, leg, direction, ship_type, size_class, is_under_way]
    columns:
      - {name: bow_m, description: "Over the sparse miles, how far ships may have been from where they are put [m]."}
      - {name: miles_per_year, description: "Distance sailed [nm/year]."}

  - name: int_ais__estimated_shares
    description: >
      One row per links_variant, with the shares of the hours under way whose ships have an estimated length, an
      estimated tonnage or no type.
    data_tests:
      - sound: {arguments: {key: [links_variant]}}

  - name: int_ais__file_tallies
    description: One row per AIS file, with what cleaning made of its positions.
    data_tests:
      - sound: {arguments: {key: [file_id]}}
    columns:
      - {name: tracks_variant, description: "The first variant that uses the file, whose cleaning is counted."}
      - {name: spoofed_count, description: "The jumps that belong to a spoofed track [-]."}
      - {name: twin_count, description: "Kept positions of a second ship on the same MMSI [-]."}
      - {name: reported_speed_ratio, description: "Reported speed over the speed from the positions [-]."}

  - name: int_ais__warnings
    description: One row per variant and warning about the AIS. It stops the run where the AIS has no track in the area.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: with_no_ship_to_show_it_only_a_silence_over_six_hours_is_an_outage
    model: int_ais__outages
    given:
      - input: source('study', 'settings_ais')
        format: sql
        rows: select 'base' as variant, 30::double as max_gap_min, 6::double as max_silence_h
      - input: ref('int_ais__runs')
        format: sql
        rows: |
          select
              'base' as tracks_variant, 'a' as mmsi, false as is_tracked, 0.0::double as first_s, first_s as last_s,
              first_s as usual_s, first_s as first_lon, first_s as first_lat, first_s as last_lon, first_s as last_lat,
              first_s as first_m_s, first_s as last_m_s
      - input: ref('int_ais__lulls')
        format: sql
        rows: select 'base' as tracks_variant, 0.0::double as from_s, from_s as to_s, from_s as edge_s where false
      - input: ref('int_ais__hours')
        format: csv
        rows: |
          tracks_variant,hour,first_time,last_time,minutes,is_heard
          base,1970-01-01 00:00,1970-01-01 00:00,1970-01-01 00:30,0,true
          base,1970-01-01 06:00,1970-01-01 06:30,1970-01-01 06:30,0,true
          base,1970-01-01 09:00,1970-01-01 09:30,1970-01-01 09:30,0,false
          base,1970-01-01 12:00,1970-01-01 12:45,1970-01-01 13:00,0,true
    expect:
      rows: [{from_s: 23400, to_s: 45900, is_long_silence: true}]

  - name: a_ship_takes_what_it_reports_most_and_then_the_register
    model: int_ais__reported_ships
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
              (1, 'late', null, null, null, null),
              (2, 'late', map {'cargo': 5}, map {100: 5, 30: 1}, map {63: 5}, map {1599: 5}),
              (3, 'late', map {'pleasure': 1}, map {30: 1}, null, map {1600: 1}),
              (1, 'tied', map {'cargo': 1}, map {100: 1}, null, map {1599: 1, 1600: 1}),
              (1, 'silent', null, null, null, null)
          ) as tracks (batch_id, mmsi, ship_type_counts, length_m_counts, beam_m_counts, gross_tonnage_counts)
      - input: ref('stg_ships')
        format: sql
        rows: |
          select 'base' as variant, 'late' as mmsi, 'bulk' as ship_type, 90 as length_m, null::double as beam_m,
              null::double as draught_m, null::double as gross_tonnage
      - input: ref('ship_types')
        rows:
          - {ship_type: bulk, ais_group: cargo}
          - {ship_type: cargo, ais_group: cargo}
          - {ship_type: pleasure, ais_group: pleasure}
    expect:
      format: csv
      rows: |
        mmsi,day,ship_type,length_m,gross_tonnage
        late,2024-01-01,bulk,100,1599
        late,2024-01-02,bulk,100,1599
        late,2024-01-03,bulk,100,1599
        tied,2024-01-01,cargo,100,1600
        silent,2024-01-01,unknown,,

  - name: a_ship_is_classed_by_its_tonnage_or_by_its_guessed_length
    model: int_ais__ships
    given:
      - input: ref('int_ais__reported_ships')
        format: csv
        rows: |
          tracks_variant,mmsi,ship_type,length_m,gross_tonnage
          base,late,bulk,100,1599
          base,tied,cargo,100,1600
          base,silent,unknown,,
      - input: ref('int_ais__guesses')
        rows:
          - {tracks_variant: base, mmsi: silent, is_trial: false, length_m: 40}
          - {tracks_variant: base, mmsi: late, is_trial: true, length_m: 300}
      - input: ref('ship_types')
        format: csv
        rows: |
          ship_type,ais_group,length_per_beam,block_coefficient,draught_per_length,draught_base_m,depth_per_length,depth_base_m,topside_per_length,typical_length_m
          bulk,cargo,5,0.8,0.05,1,0.1,0,0,190
          cargo,cargo,5,0.8,0.05,1,0.1,0,0,100
          unknown,unknown,5,0.5,0.05,0,0.1,0,0,100
      - input: ref('hull_constants')
        rows: [{name: gt_per_m3, value: 0.25}, {name: min_freeboard_per_length, value: 0}]
      - input: ref('int_traffic__tonnage_curves')
        rows: []
      - input: ref('size_classes')
        rows: [{size_class: 1, from_gt: 0}, {size_class: 3, from_gt: 1000}, {size_class: 4, from_gt: 1600}]
    expect:
      format: csv
      rows: |
        mmsi,ship_type,length_m,gross_tonnage,size_class,is_length_estimated,is_size_guessed
        late,bulk,100,1599,3,false,false
        tied,cargo,100,1600,4,false,false
        silent,unknown,40,160,1,true,true

  - name: pairs_of_passages_by_one_ship_are_counted_apart
    model: int_ais__flows
    given:
      - input: ref('int_ais__passages')
        format: sql
        rows: |
          select
              'base' as links_variant, 'a' as link_id, 0 as section_no, direction, 'roro' as ship_type, 5 as size_class,
              date '2024-01-01' as day, mmsi, row_number() over () as passage_no, 1 as leg, 1.0 as per_year_factor,
              1000.0 as along_m, 1000.0 as section_length_m, 10.0 as speed_kn, 150.0 as length_m, 24.0 as beam_m,
              194.0 as duration_s, true as is_draught_reported, 0.0 as offset_m, 6::double as draught_m
          from (
              select 'forward' as direction, unnest(['ferry', 'ferry', 'ferry', 'one']) as mmsi
              union all select 'reverse', unnest(['ferry', 'other'])
          )
      - input: ref('int_ais__lanes')
        format: sql
        rows: |
          select
              'base' as links_variant, 'a' as link_id, 0 as section_no, unnest(['forward', 'reverse']) as direction,
              'roro' as ship_type, 5 as size_class, 1.0 as share, 0.0 as offset_mean_m, 100.0 as offset_sd_m
    expect:
      # The ferry makes 3 of the 6 pairs forward, and 3 of the 8 opposed pairs.
      rows:
        - {direction: forward, self_overtaking_share: 0.5, self_meeting_share: 0.375}
        - {direction: reverse, self_overtaking_share: 0, self_meeting_share: 0.375}

  - name: lanes_have_their_own_draughts_only_where_these_differ_by_more_than_chance
    model: int_ais__flows
    given:
      - input: ref('int_ais__passages')
        format: sql
        rows: |
          select
              'base' as links_variant, link_id, 0 as section_no, 'forward' as direction, 'bulk' as ship_type, 5 as size_class,
              date '2024-01-01' as day, ship::varchar as mmsi, 1 as passage_no, 1 as leg, 1.0 as per_year_factor,
              1000.0 as along_m, 1000.0 as section_length_m, 10.0 as speed_kn, 150.0 as length_m, 24.0 as beam_m,
              194.0 as duration_s, true as is_draught_reported, if(ship < 16, -500, 500) as offset_m,
              if(if(link_id = 'sorted', ship < 16, ship between 7 and 22), 10, 6)::double as draught_m
          from range(32) as ships (ship), (values ('sorted'), ('mixed')) as links (link_id)
      - input: ref('int_ais__lanes')
        format: sql
        rows: |
          select
              'base' as links_variant, link_id, 0 as section_no, 'forward' as direction, 'bulk' as ship_type, 5 as size_class,
              0.5 as share, offset_mean_m, 100.0 as offset_sd_m
          from (values (-500), (500)) as lanes (offset_mean_m), (values ('sorted'), ('mixed')) as links (link_id)
    expect:
      rows:
        - {link_id: sorted, offset_mean_m: -500, draughts: "[{share: 1, draught_m: 10, is_draught_reported: true}]"}
        - {link_id: sorted, offset_mean_m: 500, draughts: "[{share: 1, draught_m: 6, is_draught_reported: true}]"}
        - link_id: mixed
          offset_mean_m: -500
          draughts: &both >-
            [{share: 0.5, draught_m: 10, is_draught_reported: true},
            {share: 0.5, draught_m: 6, is_draught_reported: true}]
        - {link_id: mixed, offset_mean_m: 500, draughts: *both}
