models:
  - name: int_collision__parties
    description: >
      One row per variant, link (or off-route) and class, with the square root of its causation factor for each hazard.
  - name: int_collision__arms
    description: One row per variant, node and arm, which is the part of a link with traffic on one side of the node.
  - name: int_collision__movements
    description: >
      One row per arm on which ships arrive and arm on which they leave (null where their voyage ends), with their share.
  - name: int_collision__link_pairs
    description: One row per unordered pair of flows on one link, each flow with itself included.
  - name: int_collision__node_pairs
    description: One row per node, hazard, angle and unordered pair of flows that arrive on different arms.
  - name: int_collision__own_tracks
    description: >
      One row per links_variant, cell and class in which a ship sails on several courses, with the share of the class's pairs
      that are a ship and its own track. Those are no collision candidates.
  - name: int_collision__cell_pairs
    description: One row per cell and unordered pair of streams in it, of which at least one is off the routes.
  - name: int_collision__sums
    description: >
      Collisions by hazard and one of: either party, the pair of classes, the node, or the variant and cell.
      The other keys are null.
  - name: int_collision__frequencies
    description: >
      One row per variant, hazard, link (or off-route) and class. A collision counts half for each of its two ships,
      on the link on which that ship came.
  - name: int_collision__warnings
    description: One row per variant and warning about the turning movements.
