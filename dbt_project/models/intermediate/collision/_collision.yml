models:
  - name: int_collision__parties
    description: >
      One row per party to a collision and hazard. A party is a class of ship on a link (or off-route) in a variant.
    data_tests:
      - sound: {arguments: {key: [party_no, hazard]}}
    columns:
      - name: causation
        description: >
          The link's own causation or else the setting, times the link's risk_reduction, times the study's causation
          factors [-].

  - name: int_collision__link_pairs
    description: >
      One row per variant, stretch and unordered pair of flows on it, each flow with itself included. A stretch is a
      whole link, or where two legs run side by side. Two links may have several alike, so there is no key.
    columns:
      - name: from_gap_m
        description: >
          How far the other link lies to starboard of the first flow's, at one end of the stretch [m]. to_gap_m is the
          same at its other end.
      - {name: party_no, description: "The first flow, in int_collision__parties."}
      - {name: other_party_no, description: "The second flow, likewise."}
      - {name: passings_per_year, description: "How often their ships meet or overtake, BRISK's P_t [1/year]."}
      - {name: overlap_probability, description: "The chance that their hulls then overlap sideways, BRISK's P_g [-]."}
      - {name: causation, description: "The geometric mean of the two parties' causation factors [-]."}
      - {name: frequency_per_year, description: "The product of those three [1/year]."}

  - name: int_collision__node_pairs
    description: >
      One row per node, hazard, angle and unordered pair of flows that arrive on different arms. Flows that differ only
      in their lane count as one, under the lowest flow_id.
    data_tests:
      - sound: {arguments: {key: [node_no, hazard, angle_deg, flow_id, other_flow_id]}}
    columns:
      - {name: party_no, description: "The first flow, in int_collision__parties."}
      - {name: other_party_no, description: "The second flow, likewise."}
      - name: angle_deg
        description: >
          Between their courses, held at least collision.min_angle_deg from parallel [°].
      - name: candidates_per_year
        description: >
          N₁ N₂ Δt, for the shares of the flows that make these movements [1/year].
      - {name: causation, description: "The geometric mean of the two parties' causation factors [-]."}
      - {name: frequency_per_year, description: "The product of those two [1/year]."}

  - name: int_collision__own_tracks
    description: One row per links_variant, cell and class in which a ship sails on several courses.
    data_tests:
      - sound: {arguments: {key: [links_variant, cell_id, ship_type, size_class]}}
    columns:
      - name: own_share
        description: >
          The share of the class's pairs that are a ship and its own track, and so no collision candidates [-].

  - name: int_collision__cell_streams
    description: One row per variant, cell with off-route traffic, and stream under way in it, on a link or not.
    data_tests:
      - sound: {arguments: {key: [stream_no]}}
    columns:
      - {name: party_no, description: "The stream, in int_collision__parties."}
      - {name: class_no, description: "Numbers the ship type and size class."}
      - {name: other_ships_share, description: "One less the own_share of int_collision__own_tracks [-]."}

  - name: int_collision__cell_sums
    description: >
      One row per variant, hazard and either a cell or a pair of parties, so each collision stands in two rows. They are
      the collisions between the streams of a cell, of which at least one is off the routes. The pairs of streams are summed as they
      are made and never stored: their number goes with the square of the streams, of which a busy cell has hundreds
      after a year of AIS. To see those of a cell, join int_collision__cell_streams to itself.
    data_tests:
      - sound: {arguments: {key: [variant, hazard, cell_id, party_no, other_party_no]}}
    columns:
      - {name: cell_id, description: "Null in the rows by parties."}
      - {name: party_no, description: "Null, like other_party_no, in the rows by cell."}

  - name: int_collision__frequencies
    description: >
      One row per variant, hazard, link (or off-route) and class. A collision counts half for each of its two ships, on
      the link on which that ship came.
    data_tests:
      - sound: {arguments: {key: [variant, hazard, link_id, ship_type, size_class]}}

  - name: int_collision__warnings
    description: One row per variant and warning about the input turns.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: a_links_own_causation_replaces_the_setting_and_factors_multiply_it
    model: int_collision__parties
    given:
      - input: ref('int_traffic__flows')
        rows:
          - {variant: base, link_id: own, ship_type: bulk, size_class: 5}
          - {variant: base, link_id: plain, ship_type: bulk, size_class: 5}
      - input: ref('int_traffic__cell_hours')
        rows:
          - {variant: base, ship_type: bulk, size_class: 5, is_under_way: true}
          - {variant: base, ship_type: roro, size_class: 5, is_under_way: false}
      - input: ref('int_traffic__legs')
        rows: [{variant: base, link_id: own, causation: 0.25, risk_reduction: 0.5}, {variant: base, link_id: plain}]
      - input: source('study', 'settings_collision')
        format: sql
        rows: |
          select 'base' as variant, {'bend': 0.5::double} as causation
      - input: ref('hazards')
        rows: [{hazard: bend, accident: collision}, {hazard: ram, accident: contact}]
      - input: ref('int_traffic__causation_factors')
        rows: [{variant: base, link_id: off-route, ship_type: bulk, hazard: bend, factor: 2}]
    expect:
      rows:
        - {link_id: own, hazard: bend, causation: 0.125}
        - {link_id: plain, hazard: bend, causation: 0.5}
        - {link_id: off-route, hazard: bend, causation: 1}

  - name: a_bend_counts_from_the_least_turn_and_its_angle_is_held_off_parallel
    model: int_collision__node_pairs
    given:
      - input: ref('int_traffic__movements')
        format: csv
        rows: |
          variant,node_no,from_arm_no,to_arm_no,flows_link_id,flows_direction,flows_factor,share,from_course_deg,to_course_deg
          base,1,1,2,a,forward,1,1,358,3
          base,1,2,1,a,reverse,1,1,183,178
          base,2,3,4,a,forward,1,1,3,7
          base,2,4,3,a,reverse,1,1,187,183
      - input: source('study', 'settings_collision')
        format: sql
        rows: select 'base' as variant, 10::double as min_angle_deg, 5::double as min_turn_deg, 0.01 as missed_turn_share
      - input: ref('int_traffic__flows')
        format: csv
        rows: |
          variant,flow_id,link_id,direction,ship_type,size_class,ships_per_year,speed_kn,length_m,beam_m
          base,1,a,forward,bulk,5,100,10,100,20
          base,2,a,reverse,bulk,5,100,10,100,20
      - input: ref('int_collision__parties')
        rows: [{variant: base, link_id: a, ship_type: bulk, size_class: 5, hazard: bend, party_no: 1, causation: 1}]
    expect:
      rows: [{node_no: 1, hazard: bend, angle_deg: 170}]

  - name: courses_in_a_cell_cross_from_the_least_angle_and_links_make_no_pair
    model: int_collision__cell_sums
    given:
      - input: ref('int_collision__cell_streams')
        format: sql
        rows: |
          select
              'base' as variant, 1 as party_no, 1 as class_no, 1.0 as hours_per_year, 1.0 as other_ships_share,
              10.0 as speed_kn, 100.0 as length_m, 20.0 as beam_m, *
          from (values
              (1, 1, true, 355), (1, 2, true, 4), (2, 3, true, 355), (2, 4, false, 5),
              (3, 5, true, 0), (3, 6, true, 171), (4, 7, false, 0), (4, 8, false, 90)
          ) as streams (cell_id, stream_no, is_off_route, course_deg)
      - input: source('study', 'settings_collision')
        format: sql
        rows: select 'base' as variant, 10::double as min_angle_deg
      - input: ref('int_collision__parties')
        rows:
          - {party_no: 1, hazard: overtaking, causation: 1}
          - {party_no: 1, hazard: crossing, causation: 1}
          - {party_no: 1, hazard: head_on, causation: 1}
    expect:
      rows:
        - {cell_id: 1, hazard: overtaking}
        - {cell_id: 2, hazard: crossing}
        - {cell_id: 3, hazard: head_on}
        - {cell_id: null, hazard: overtaking}
        - {cell_id: null, hazard: crossing}
        - {cell_id: null, hazard: head_on}

  - name: a_collision_counts_half_for_each_ship_and_once_off_the_routes
    model: int_collision__frequencies
    given:
      - input: ref('int_collision__link_pairs')
        rows: [{hazard: head_on, party_no: 1, other_party_no: 1, frequency_per_year: 1}]
      - input: ref('int_collision__node_pairs')
        rows: []
      - input: ref('int_collision__cell_sums')
        rows:
          - {hazard: head_on, party_no: 2, other_party_no: 1, frequency_per_year: 4}
          - {hazard: head_on, cell_id: 7, frequency_per_year: 4}
      - input: ref('int_collision__parties')
        rows: [{party_no: 1, hazard: head_on, link_id: a}, {party_no: 2, hazard: head_on, link_id: off-route}]
    expect:
      rows: [{link_id: a, frequency_per_year: 3}, {link_id: off-route, frequency_per_year: 2}]
