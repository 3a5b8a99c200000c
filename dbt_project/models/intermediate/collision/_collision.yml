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

  - name: int_collision__presence
    description: One row per batch of int_ais__settled_days, clock hour, block of 20 km, ship under way and its leg.
    data_tests:
      - sound: {arguments: {key: [batch_id, hour_no, block_id, mmsi, leg_no, is_forward], amounts: [sailed_m]}}
    columns:
      - {name: hour_no, description: "Hours since 1970, in UTC."}
      - {name: leg_no, description: "Null off the routes."}

  - name: int_collision__shared_hours
    description: >
      One row per variant and ordered pair of pools of ships with a factor of its own. marts.shared_hours explains the columns.
    data_tests:
      - sound: {arguments: {key: [stream_key, other_stream_key], amounts: [hours_factor]}}

  - name: int_collision__link_pairs
    description: >
      One row per variant, stretch and unordered pair of flows on it, each flow with itself included. A stretch is where
      two parts of one leg overlap, or two legs run side by side. Two links may have several alike, so there is no key.
    columns:
      - name: from_gap_m
        description: >
          How far the other link lies to starboard of the first flow's, at one end of the stretch [m]. to_gap_m is the
          same at its other end.
      - {name: party_no, description: "The first flow, in int_collision__parties."}
      - {name: other_party_no, description: "The second flow, likewise."}
      - {name: passings_per_year, description: "How often their ships meet or overtake, BRISK's P_t [1/year]."}
      - {name: hours_factor, description: "As in int_collision__shared_hours, or 1. passings_per_year holds it already [-]."}
      - {name: overlap_probability, description: "The chance that their hulls then overlap sideways, BRISK's P_g [-]."}
      - {name: causation, description: "The geometric mean of the two parties' causation factors [-]."}
      - {name: frequency_per_year, description: "The product of those three [1/year]."}

  - name: int_collision__node_pairs
    description: >
      One row per node, hazard, angle and pair of flows. They arrive on different arms, or the second runs beside the
      first, which turns there. Flows that differ only in their lane count as one, under the lowest flow_id.
    data_tests:
      - sound: {arguments: {key: [node_no, hazard, angle_deg, arm_no, other_arm_no, flow_id, other_flow_id]}}
    columns:
      - {name: same_way_share, description: "The share of these pairs that sail one way, or side by side, before or after the node [-]."}
      - {name: party_no, description: "The first flow, in int_collision__parties."}
      - {name: other_party_no, description: "The second flow, likewise."}
      - {name: other_arm_no, description: "As in int_traffic__arms. Negative for a lane beside, which has no arm there."}
      - name: angle_deg
        description: >
          Between their courses, held at least collision.min_angle_deg from parallel [°].
      - {name: hours_factor, description: "As in int_collision__shared_hours, or 1. candidates_per_year holds it already [-]."}
      - name: candidates_per_year
        description: >
          N₁ N₂ Δt, for the shares of the flows that make these movements [1/year].
      - {name: causation, description: "The geometric mean of the two parties' causation factors [-]."}
      - {name: frequency_per_year, description: "The product of those two [1/year]."}

  - name: int_collision__off_route_pieces
    description: >
      One row per off_route_variant and piece of off-route track under way, or of a sample of them where there are many.
      Like int_ais__pieces, it has no key.
    columns:
      - {name: hours_per_year, description: "With those of the pieces that it stands for in the sample [h/year]."}

  - name: int_collision__cell_sums
    description: >
      One row per variant, hazard and either a cell or a pair of parties, so each collision stands in two rows. They are
      the collisions of int_collision__off_route_pieces with each other and with the flows. The pairs are summed as
      they are made, since they are too many to store.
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
          variant,node_no,from_arm_no,to_arm_no,flows_arm_no,flows_factor,share,from_course_deg,to_course_deg
          base,1,1,2,1,1,1,358,3
          base,1,2,1,2,1,1,183,178
          base,2,3,4,3,1,1,3,7
          base,2,4,3,4,1,1,187,183
      - input: source('study', 'settings_collision')
        format: sql
        rows: select 'base' as variant, 10::double as min_angle_deg, 5::double as min_turn_deg, 0.01 as missed_turn_share
      - {input: ref('int_traffic__legs'), rows: []}
      - {input: ref('int_collision__shared_hours'), rows: []}
      - input: ref('int_traffic__arms')
        format: sql
        rows: |
          select
              'base' as variant, arm_no, if(arm_no % 2 = 1, 'forward', 'reverse') as gate_direction, [1] as part_nos,
              (arm_no + 1) // 2 as node_no, 0 as lon, 0 as lat, 'a' as link_id, 1 as leg, 0 as leg_share, true as is_ahead,
              0.1 as own_gate_share
          from range(1, 5) as arms (arm_no)
      - input: ref('int_traffic__leg_flows')
        format: csv
        rows: |
          variant,part_no,flow_id,link_id,direction,ship_type,size_class,ships_per_year,pace_h_per_nm,length_m,beam_m
          base,1,1,a,forward,bulk,5,100,0.1,100,20
          base,1,2,a,reverse,bulk,5,100,0.1,100,20
      - input: ref('int_collision__parties')
        rows: [{variant: base, link_id: a, ship_type: bulk, size_class: 5, hazard: bend, party_no: 1, causation: 1}]
    expect:
      rows: [{node_no: 1, hazard: bend, angle_deg: 170}]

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

  - name: ships_that_keep_the_same_hours_or_days_have_their_share_of_the_time_as_a_factor
    model: int_collision__shared_hours
    given:
      # Each sea is a variant. Its ships sail the first hours of some of 40 days.
      - input: ref('int_collision__presence')
        format: sql
        rows: |
          select
              sea as batch_id, (24 * day + hour)::int as hour_no, if(sea = 'far', ship, 0) as block_id,
              ship::varchar as mmsi, null::int as leg_no, null::boolean as is_forward, 1000 as sailed_m
          from (values
              ('daylight', 3, 40, 6), ('regatta', 5, 8, 24), ('alone', 1, 40, 6), ('once', 2, 1, 1), ('far', 3, 40, 6),
              ('always', 3, 40, 24), ('off', 3, 40, 6)
          ) as seas (sea, ships, days, hours), range(ships) as a (ship), range(days) as b (day), range(hours) as c (hour)
      - input: ref('stg_variants')
        format: sql
        rows: &seas |
          select
              sea as variant, sea as links_variant, sea as tracks_variant, sea as batch_id,
              timestamp '1970-01-01' as first_time, timestamp '1970-02-10' as last_time
          from unnest(['daylight', 'regatta', 'alone', 'once', 'far', 'always', 'off']) as seas (sea)
      - {input: ref('int_ais__settled_days'), format: sql, rows: *seas}
      - {input: ref('int_ais__observation'), format: sql, rows: *seas}
      - input: source('study', 'settings_collision')
        format: sql
        rows: |
          select variant, variant != 'off' as shared_hours
          from unnest(['daylight', 'regatta', 'alone', 'once', 'far', 'always', 'off']) as seas (variant)
      - input: ref('int_ais__observed_days')
        format: sql
        rows: |
          select tracks_variant, date '1970-01-01' + no::int as day, 1 as season_weight
          from unnest(['daylight', 'regatta', 'alone', 'once', 'far', 'always', 'off']) as seas (tracks_variant),
              range(40) as days (no)
      - input: ref('int_ais__reported_ships')
        format: sql
        rows: |
          select tracks_variant, ship::varchar as mmsi, 'fishing' as ship_type
          from unnest(['daylight', 'regatta', 'alone', 'once', 'far', 'always', 'off']) as seas (tracks_variant),
              range(5) as ships (ship)
      - {input: ref('int_ais__outages'), rows: []}
      - {input: ref('int_traffic__original_legs'), rows: []}
    expect:
      # 24 / 6 from 3 pairs on 40 days, and 40 / 8 from 10 pairs on 8.
      rows:
        - {variant: daylight, hours_factor: 4, together_count: 120}
        - {variant: regatta, hours_factor: 5, together_count: 80}

  - name: a_long_record_gives_each_type_the_ratio_of_all_its_hours
    model: int_collision__shared_hours
    given:
      # In 400 days, 8 tankers sail always, in pairs. Two boats sail for one hour of each tenth day, 60 times as fast.
      - input: ref('int_collision__presence')
        format: sql
        rows: |
          select
              'a' as batch_id, hour::int as hour_no, ship // 2 as block_id, ship::varchar as mmsi, null::int as leg_no,
              null::boolean as is_forward, if(ship < 8, 1000, 60000) as sailed_m
          from range(10) as ships (ship), range(9600) as hours (hour)
          where ship < 8 or hour % 240 = 0
      - input: ref('stg_variants')
        format: sql
        rows: &sea |
          select
              'a' as variant, 'a' as links_variant, 'a' as tracks_variant, 'a' as batch_id,
              timestamp '1970-01-01' as first_time, timestamp '1970-01-01' + interval 400 days as last_time
      - {input: ref('int_ais__settled_days'), format: sql, rows: *sea}
      - {input: ref('int_ais__observation'), format: sql, rows: *sea}
      - {input: "source('study', 'settings_collision')", format: sql, rows: "select 'a' as variant, true as shared_hours"}
      - input: ref('int_ais__observed_days')
        format: sql
        rows: select 'a' as tracks_variant, date '1970-01-01' + no::int as day, 1 as season_weight from range(400) as days (no)
      - input: ref('int_ais__reported_ships')
        format: sql
        rows: |
          select 'a' as tracks_variant, ship::varchar as mmsi, if(ship < 8, 'tanker', 'fishing') as ship_type
          from range(10) as ships (ship)
      - {input: ref('int_ais__outages'), rows: []}
      - {input: ref('int_traffic__original_legs'), rows: []}
    expect:
      # (4 × 9600 + 40 × 60²) / (4 × 9600 + 40 × 60² / 240) for all ships.
      rows:
        - {basis: routes, ship_type: null, hours_factor: 4.677}
        - {basis: types, ship_type: tanker, hours_factor: 1}
        - {basis: types, ship_type: fishing, hours_factor: 240}
