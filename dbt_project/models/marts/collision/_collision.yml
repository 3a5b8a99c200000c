models:
  - name: node_risk
    description: >
      One row per variant, node and hazard (crossing, merging or bend) of collisions between ships on links.
    data_tests:
      - sound:
          arguments: {key: [variant, node_id, hazard], amounts: [frequency_per_year], finite: [lon, lat]}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: node_id, data_type: varchar, description: "The node, named by its position, so that it keeps its name from run to run."}
      - {name: hazard, data_type: varchar, description: "crossing, merging or bend."}
      - {name: frequency_per_year, data_type: double, description: "{{ doc('frequency_per_year') }}"}
      - {name: return_period_years, data_type: double, description: "{{ doc('return_period_years') }}"}
      - {name: link_ids, data_type: varchar, description: "The links that meet there, with commas between them."}
      - {name: harbour_id, data_type: varchar, description: "The harbour that it lies in, if any."}
      - {name: lon, data_type: double, description: "{{ doc('lon') }}"}
      - {name: lat, data_type: double, description: "{{ doc('lat') }}"}
      - {name: geometry, data_type: blob, description: "{{ doc('geometry') }}"}

  - name: collision_by_class
    description: >
      One row per variant, hazard and unordered pair of ship classes, of all collisions.
    data_tests:
      - sound:
          arguments: {key: [variant, hazard, ship_type, size_class, other_ship_type, other_size_class], amounts: [frequency_per_year]}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: hazard, data_type: varchar, description: "{{ doc('collision_hazard') }}"}
      - {name: ship_type, data_type: varchar, description: "{{ doc('ship_type') }}"}
      - {name: size_class, data_type: integer, description: "{{ doc('size_class') }}"}
      - {name: other_ship_type, data_type: varchar, description: "The type of the second ship, which is the later in the alphabet."}
      - {name: other_size_class, data_type: integer, description: "The size class of the second ship."}
      - {name: frequency_per_year, data_type: double, description: "{{ doc('frequency_per_year') }}"}
      - {name: return_period_years, data_type: double, description: "{{ doc('return_period_years') }}"}

  - name: off_route_collisions
    description: >
      One row per variant, cell and hazard, of collisions in which at least one ship is on no link.
    data_tests:
      - sound:
          arguments: {key: [variant, cell_id, hazard], amounts: [frequency_per_year]}
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: cell_id, data_type: bigint, description: "{{ doc('cell_id') }}"}
      - {name: hazard, data_type: varchar, description: "head_on, overtaking or crossing."}
      - {name: frequency_per_year, data_type: double, description: "{{ doc('frequency_per_year') }}"}
      - {name: return_period_years, data_type: double, description: "{{ doc('return_period_years') }}"}
      - {name: harbour_id, data_type: varchar, description: "{{ doc('cell_harbour_id') }}"}
      - {name: lon, data_type: double, description: "{{ doc('lon') }}"}
      - {name: lat, data_type: double, description: "{{ doc('lat') }}"}
      - {name: geometry, data_type: blob, description: "{{ doc('geometry') }}"}

  - name: shared_hours
    description: >
      One row per variant and unordered pair of pools of ships for which AIS shows a factor of its own. A pool is a stream,
      which is the ships of one type that sail one way on a link or off the routes, or else a whole type or all ships. Two
      ships have the factor of the finest row that holds them, and otherwise 1.
    data_tests:
      - sound:
          arguments:
            key: [variant, link_id, direction, ship_type, other_link_id, other_direction, other_ship_type]
            amounts: [hours_factor, together_count, even_count]
    columns:
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: link_id, data_type: varchar, description: "The first pool's link, or off-route. Null for all links."}
      - {name: direction, data_type: varchar, description: "forward or reverse, and any off the routes. Null for all links."}
      - {name: ship_type, data_type: varchar, description: "Its type of ship. Null for all types."}
      - {name: other_link_id, data_type: varchar, description: "The second pool's link."}
      - {name: other_direction, data_type: varchar, description: "Its direction."}
      - {name: other_ship_type, data_type: varchar, description: "Its type of ship."}
      - {name: hours_factor, data_type: double, description: "Their collisions and predicted encounters, over those of ships that come evenly in time [-]."}
      - {name: basis, data_type: varchar, description: "Who is pooled: streams, types for all ships of two types, or routes for all ships. The last two keep ships on links and off the routes apart."}
      - {name: together_count, data_type: double, description: "The pair's own evidence: how often two of their ships sailed the same water in the same hour, as a count of independent meetings [-]."}
      - {name: even_count, data_type: double, description: "The same if they came evenly in time [-]."}
