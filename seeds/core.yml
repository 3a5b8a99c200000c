seeds:
  - {name: beaufort, description: "One row per wind force: its limits, waves, wave drift coefficient before 2005, and anchor failures."}
  - {name: course_changes, description: "One row per course change after a navigational error, with its probability."}
  - {name: depth_contours, description: "One row per depth whose contours name the shoals of a depth grid."}
  - {name: engine_failures, description: "One row per ship type and size class, with its engine failures per hour."}
  - {name: hazards, description: "One row per hazard, with its kind of accident, whether the ship is under power, and its name in the report."}
  - {name: hull_constants, description: "One row per constant of the estimates of a ship's dimensions."}
  - {name: samson_constants, description: "One row per constant of SAMSON's drift model."}
  - {name: ship_types, description: "One row per ship type, with the regressions of its dimensions on its length."}
  - {name: size_classes, description: "One row per size class, with its least gross tonnage and its greatest speed for anchoring."}
