seeds:
  - name: accident_words
    description: >
      One row per phrase of an accident register and what it means: a kind (collision, contact, grounding, other,
      no_accident), what was hit (with_object, with_ship), or the place (port, outside_port).
