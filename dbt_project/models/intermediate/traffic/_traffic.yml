models:
  - name: int_traffic__tonnage_curves
    description: One row per ship type and whole metre of length, with the estimated gross tonnage.
    data_tests:
      - sound: {arguments: {key: [ship_type, length_m]}}

  - name: int_traffic__original_legs
    description: >
      One row per links_variant and straight leg, given or found, before a variant moves or closes it. AIS is assigned
      to these.
    data_tests:
      - sound: {arguments: {key: [links_variant, link_id, leg]}}
    columns:
      - {name: leg, description: "Its place in the link, from 1."}
      - {name: leg_no, description: "Its number among all legs of the links_variant."}
      - {name: width_m, description: "Full width of the corridor in which it takes AIS tracks [m]."}

  - name: int_traffic__todays_legs
    description: >
      One row per variant and straight leg of a link, after the variant has moved or closed it, and before it goes round
      planned farms.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, leg]}}

  - name: int_traffic__legs
    description: >
      One row per variant and straight leg of a link, as its ships sail it. A link that goes round a planned farm has the
      legs of int_reroute__legs, which may branch.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, leg]}}
    columns:
      - name: original_ends
        description: >
          Its start and its end as drawn, each with the place that it was moved to, or null.
      - {name: lost_nodes, description: "At how many fewer nodes a link that the variant moves meets another."}
      - {name: is_moved, description: "True for every leg of a link that has a moved waypoint."}
      - {name: bearing_deg, description: "The course on which forward traffic sets out [° true]."}

  - name: int_traffic__detours
    description: One row per variant, closed link and link that takes its traffic.
    data_tests:
      - sound: {arguments: {key: [variant, closed_link_id, link_id]}}
    columns:
      - {name: is_same_way, description: "True where the closed link's forward traffic sails this link forward."}

  - name: int_traffic__factors
    description: One row per variant, link (or off-route) and ship type, with the variant's factors on its traffic.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, ship_type]}}
    columns:
      - {name: overall_factor, description: "The factor on all traffic [-]."}
      - {name: own_factor, description: "The link's factor times the ship type's [-]."}

  - name: int_traffic__completed_flows
    description: >
      One row per variant and flow, from the table or from AIS, with every dimension filled in. The traffic stands
      twice: as each link's mean, which int_traffic__flows takes, and as its profile, which int_traffic__leg_flows takes.
    data_tests:
      - sound: {arguments: {key: [variant, is_profile, flow_id]}}
    columns:
      - {name: from_share, description: "With to_share, the part of the link that it sails, from 0 to 1 [-]."}

  - name: int_traffic__leg_flows
    description: >
      One row per variant, flow and part of a leg that it sails. Every model reads the traffic of the links here. Parts
      may overlap, and their rows add up. It has the columns of int_traffic__flows, and these.
    data_tests:
      - sound:
          arguments:
            key: [variant, flow_id, part_no]
            shares: [from_share, to_share, self_overtaking_share, self_meeting_share]
    columns:
      - {name: part_no, description: "The part, within its variant. It runs from from_lon, from_lat to to_lon, to_lat."}
      - {name: from_share, description: "With to_share, its ends from 0 at the leg's start to 1 at its end [-]."}
      - {name: section_no, description: "In int_ais__sections, for a flow from AIS."}
      - {name: seen_per_year, description: "The ships that AIS shows, before any factor [1/year]."}
      - {name: stretch, description: "The part's length over that of the part of today's link that it replaces [-]."}
      - {name: self_overtaking_share, description: "Of the pairs of passages of its class, those by one ship [-]."}
      - {name: self_meeting_share, description: "The same for a passage each way [-]."}

  - name: int_traffic__flows
    description: One row per variant and flow, as a mean over the whole length of its link.
    data_tests:
      - sound: {arguments: {key: [variant, flow_id]}}
    columns:
      - {name: ships_per_year, description: "With all factors [1/year]."}
      - {name: unscaled_ships_per_year, description: "Without overall_factor [1/year]."}
      - {name: origin, description: "ais, table, or detour for the traffic of a closed link."}
      - {name: home_link_id, description: "Their link before any detour, whose hours they keep."}
      - {name: home_direction, description: "Their direction on it."}
      - {name: observed_link_id, description: "The link on which AIS saw these ships. Null for those of a table."}
      - name: loadings
        description: >
          Deepest first: share of the ships [-], draught [m], wind area [m²], air draught [m] and displacement [t]. See
          udfs/traffic/hulls.py.
      - {name: draught_m, description: "That of the deepest loading, like the wind area and the air draught [m]."}

  - name: int_traffic__arms
    description: One row per variant, node and arm, which is the part of an open link on one side of the node.
    data_tests:
      - sound: {arguments: {key: [variant, arm_no]}}
    columns:
      - {name: node_no, description: "The node. No two variants share a number."}
      - {name: leg_share, description: "Where the arm meets the node, from 0 at its leg's start to 1 at its end [-]."}
      - {name: gate_share, description: "Where its ships are counted, along gate_leg of gate_link_id [-]."}
      - {name: gate_direction, description: "The direction there of the ships that sail towards the node."}
      - {name: own_gate_share, description: "The place on its own leg that is nearest to the gate [-]."}
      - {name: is_ahead, description: "True where forward traffic leaves the node by this arm."}
      - {name: bearing_deg, description: "Away from the node [° true]."}
      - {name: arriving_per_year, description: "Ships that sail towards the node, without overall_factor [1/year]."}
      - {name: part_nos, description: "The parts of int_traffic__leg_flows that its ships are counted on."}

  - name: int_traffic__movements
    description: One row per variant, arm on which ships arrive and arm on which they leave.
    data_tests:
      - sound: {arguments: {key: [variant, from_arm_no, to_arm_no]}}
    columns:
      - {name: to_arm_no, description: "Null where their voyage ends."}
      - {name: share, description: "Of the ships that arrive on the first arm [-]."}
      - {name: share_of_departures, description: "Of the ships that leave on the second arm [-]."}
      - name: flows_factor
        description: >
          The ships that arrive are this many times those that arrive on the arm flows_arm_no [-]. Those are the
          arm's own, and this is 1, except on a short link whose corner the ships in AIS cut.
      - {name: origin, description: "What most of the share comes from: turns, ais or flows."}

  - name: int_traffic__observed_cells
    description: >
      One row per variant, row of int_ais__cell_hours and cell that it lies in. The hours on a moved leg move with it,
      and those of ships that go round a planned farm with their detour.
    data_tests:
      - sound: {arguments: {key: [variant, row_no, cell_id]}}
    columns:
      - {name: row_no, description: "The row of int_ais__cell_hours, or if negative of int_reroute__cell_hours."}
      - {name: hours_per_year, description: "With all factors [h/year]."}

  - name: int_traffic__off_route_cells
    description: >
      One row per strips_variant and cell with off-route traffic, with how finely its tracks are summed into strips.
      See udfs/traffic/fineness.py.
    data_tests:
      - sound: {arguments: {key: [strips_variant, cell_id]}}
    columns:
      - {name: strips_variant, description: "The first of `variants`, which have the same tracks, objects and shoals."}
      - {name: width_m, description: "Of the box whose tracks make one strip, like length_m [m]."}
      - {name: nearest_lon, description: "The nearest point of an object or a shoal, where one is near [° east]."}
      - {name: tile_lon, description: "With tile_lat, the origin of the plane in which the boxes lie [° east]."}

  - name: int_traffic__off_route
    description: >
      One row per variant, strip and class, of the traffic under way that no link takes. A strip is the rectangle with
      the centre, course and spread of its pieces of track. It has the columns of int_traffic__link_strips, and these.
    data_tests:
      - sound:
          arguments:
            key: [variant, from_lon, from_lat, to_lon, to_lat, ship_type, size_class, is_small_craft, is_in_harbour,
                  guessed_share, served_farm_ids]
    columns:
      - {name: is_small_craft, description: "The small craft of a class have a row of their own."}
      - {name: cell_id, description: "The cell of its middle, which is at lon and lat."}
      - {name: ship_hours_per_year, description: "With all factors [h/year]."}

  - name: int_traffic__fleets
    description: >
      One row per links_variant, section of a link, direction or both, class, and set of farms that its ships serve.
    data_tests:
      - sound:
          arguments:
            key: [links_variant, link_id, section_no, direction, ship_type, size_class, served_farm_ids]
            shares: [share, guessed_share]
    columns:
      - {name: served_farm_ids, description: "Null for the ships that serve none."}
      - {name: share, description: "Their share of the miles of the class [-]."}
      - {name: guessed_share, description: "The share of their miles by ships whose size is guessed [-]."}

  - name: int_traffic__ship_warnings
    description: One row per variant and warning about guessed sizes, service craft and harbours.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

  - name: int_traffic__link_strips
    description: >
      One row per variant, flow and strip, which is straight and runs the way that its ships sail. A leg is cut at its
      nodes, at the ends of its parts, and where the passing distance begins and ends. Strips lie side by side for the
      shares of a flow that pass different obstacles. A strip has a row for each part in or out of a harbour, and for
      the service craft among its ships.
    data_tests:
      - sound:
          arguments:
            key: [variant, flow_id, strip_no, from_lon, from_lat, served_farm_ids]
            amounts: [unscaled_passages_per_year, turn_share]
    columns:
      - {name: turn_share, description: "The share of its ships that turn, or end their voyage, at its end [-]."}
      - name: gaps_m
        description: The port and the starboard edge of each band of offsets that the passing distance empties [m].

  - name: int_traffic__streams
    description: >
      One row per variant and stream: the ships of one class and loading on one strip, of a link, off-route or at
      anchor. Drift, ram, grounding and trajectories all read it. A strip is straight, and runs the way that its ships sail.
    data_tests:
      - sound:
          arguments: {key: [variant, stream_no], amounts: [unscaled_passages_per_year, unscaled_miles_per_year]}
    columns:
      - {name: stream_no, description: "Joins a stream to its weights. It differs from run to run."}
      - {name: link_no, description: "The link's number within its variant. Off-route traffic has the last."}
      - {name: class_no, description: "The number of its link, ship type and size class within its variant. Small craft, service craft, ships in a harbour and off-route ships of guessed size have their own."}
      - {name: is_in_harbour, description: "Whether the strip lies in a harbour."}
      - {name: guessed_share, description: "The share of its ships whose size is guessed [-]."}
      - {name: served_farm_ids, description: "The built farms of the variant that its ships serve."}
      - {name: is_small_craft, description: "Whether these are fishing boats, pleasure craft or other ships that a planned farm does not move."}
      - {name: turn_share, description: "The share of the ships that have a turn to make at the strip's end [-]."}
      - {name: extension_m, description: "How far past that end a missed turn is followed, if the link says so [m]."}
      - name: gaps_m
        description: The port and the starboard edge of each band of offsets that the passing distance empties [m].
      - {name: is_uniform, description: "Whether the offsets are uniform, and not normal."}
      - {name: offset_mean_m, description: "To the ships' starboard [m]."}
      - {name: unscaled_passages_per_year, description: "Ships that sail the whole strip [1/year]."}
      - {name: unscaled_miles_per_year, description: "Those times its length [nm/year]."}
      - {name: unscaled_hours_per_year, description: "Ship-hours [h/year]."}
      - {name: is_at_anchor, description: "Such ships count as off-route too. They have hours, but no speed, passages or miles."}
      - {name: overall_factor, description: "The variant's factor on all traffic, which those three lack [-]."}

  - name: int_traffic__cell_hours
    description: >
      One row per variant, cell and stream of all traffic: a row of int_traffic__observed_cells, or a flow on one part
      of a leg, spread over the cells, where it comes from a table or a detour.
    data_tests:
      - sound: {arguments: {key: [variant, cell_id, observed_row_no, flow_id, part_no]}}
    columns:
      - {name: link_id, description: "Null off the routes."}
      - {name: observed_row_no, description: "The row_no of int_traffic__observed_cells. Null for a flow."}
      - {name: flow_id, description: "The flow. Null, like leg and part_no, for observed traffic."}
      - {name: hours_per_year, description: "With all factors [h/year]."}

  - name: int_traffic__causation_factors
    description: One row per variant, link (or off-route), ship type and hazard for which the study gives a factor.
    data_tests:
      - sound: {arguments: {key: [variant, link_id, ship_type, hazard]}}
    columns:
      - {name: factor, description: "The product of the rows of the input that match [-]."}

  - name: int_traffic__failure_rates
    description: One row per variant and class. Failures are hours × the one rate + miles × the other.
    data_tests:
      - sound: {arguments: {key: [variant, ship_type, size_class]}}

  - name: int_traffic__warnings
    description: One row per variant and warning about its links and its factors.
    data_tests:
      - sound: {arguments: {key: [variant, code]}}

unit_tests:
  - name: a_stated_failure_rate_holds_for_all_ships
    model: int_traffic__failure_rates
    given:
      - input: source('study', 'settings_drift')
        format: sql
        rows: |
          select * from (values
              ('seed', null, null, null), ('hourly', 0.5::double, null, null), ('by mile', null, 0.25::double, null),
              ('at anchor', 0.5, null, 0.75::double)
          ) as settings (variant, engine_failures_per_hour, engine_failures_per_nm, failures_at_anchor_per_hour)
      - input: ref('engine_failures')
        rows: [{ship_type: roro, size_class: 5, failures_per_hour: 0.125}]
    expect:
      rows:
        - {variant: seed, failures_per_hour: 0.125, failures_per_nm: 0, failures_at_anchor_per_hour: 0.125}
        - {variant: hourly, failures_per_hour: 0.5, failures_per_nm: 0, failures_at_anchor_per_hour: 0.5}
        - {variant: by mile, failures_per_hour: 0, failures_per_nm: 0.25, failures_at_anchor_per_hour: 0.125}
        - {variant: at anchor, failures_per_hour: 0.5, failures_per_nm: 0, failures_at_anchor_per_hour: 0.75}
