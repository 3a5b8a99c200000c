models:
  - name: int_contact__targets
    description: >
      One row per variant and object, or shape of a shoal. The other columns are those of int_structures__objects and
      int_structures__seabed.
    data_tests:
      - sound: {arguments: {key: [variant, target_no, depth_m, geometry]}}
    columns:
      - {name: target_no, description: "The object's or the shoal's number within its variant."}
      - {name: obstacle_no, description: "Shared by the objects of a farm, which ships pass as one obstacle."}
      - {name: scope, description: "With subject, the row of risk_summary that its accidents count under."}
      - {name: keeps_clear, description: "Whether ships on links keep the passing distance from it."}
      - {name: drift_hazard, description: "The hazard of drifting into it: drift, or for a shoal drift_grounding."}
      - {name: ram_hazard, description: "The hazard of sailing into it: ram, or for a shoal powered_grounding."}

  - name: int_contact__drift_weights
    description: One row per variant and stream, with how often its ships start to drift. Trajectories read it too.
    data_tests:
      - sound: {arguments: {key: [variant, stream_no], amounts: [failures_per_year, object_weight, shoal_weight]}}
    columns:
      - {name: failures_per_year, description: "Miles times the engine failure rate, or hours at anchor times their rate [1/year]."}
      - {name: object_weight, description: "Those times the study's causation factor for drift [1/year]."}
      - {name: shoal_weight, description: "Those times its factor for drift_grounding [1/year]."}

  - name: int_contact__ram_weights
    description: One row per variant and stream, with how often its ships sail on with no one in control.
    data_tests:
      - sound: {arguments: {key: [variant, stream_no], amounts: [errors_per_year, object_weight, shoal_weight]}}
    columns:
      - name: errors_per_year
        description: Miles times ram.errors_per_nm, or in the geometric model passages times ram.causation [1/year].
      - {name: grounding_errors_per_year, description: "The same, with ram.grounding_causation [1/year]."}
      - {name: object_weight, description: "errors_per_year times the study's causation factor for ram [1/year]."}
      - {name: shoal_weight, description: "grounding_errors_per_year times its factor for powered_grounding [1/year]."}
      - {name: extension_m, description: "How far past the leg's end such a ship is followed [m]."}

  - name: int_contact__drift_call
    description: >
      One row per distinct set of arguments of the drift model. Query int_contact__by_class, int_contact__by_energy
      and int_contact__by_wind for its results.
    data_tests:
      - sound: {arguments: {key: [first_variant]}}
    columns:
      - {name: first_variant, description: "The first by name of the variants that share the call."}
      - {name: variants, description: "All of them."}
      - {name: inputs, description: "The arguments of drift_contacts, which the decisions run again."}
      - {name: result, description: "Its tables, packed."}

  - name: int_contact__ram_call
    description: >
      One row per distinct set of arguments of the ram model. Query int_contact__by_class, int_contact__by_energy and
      int_contact__link_shares for its results.
    data_tests:
      - sound: {arguments: {key: [first_variant]}}
    columns:
      - {name: first_variant, description: "The first by name of the variants that share the call."}
      - {name: variants, description: "All of them."}
      - {name: inputs, description: "The arguments of ram_contacts, which int_contact__seabed_effect runs again."}
      - {name: result, description: "The tables of ram_contacts, packed."}

  - name: int_contact__service_call
    description: >
      One row per contact model, set of farms that some ships serve, and distinct set of arguments. The main calls leave
      these ships' contacts out, so that those with their own farms can be kept apart.
    data_tests:
      - sound: {arguments: {key: [model, first_variant, served_farm_ids]}}
    columns:
      - {name: served_nos, description: "The targets of the farms that they serve."}
      - {name: served, description: "The rows of by_class for the structures of the farms that they serve."}
      - {name: by_class, description: "Those for all other objects. Likewise by_energy and by_wind."}

  - name: int_contact__by_service
    description: One row per variant, hazard, structure of a farm, and link on which that farm's service craft reach it.
    data_tests:
      - sound: {arguments: {key: [variant, hazard, target_no, link_id], amounts: [frequency_per_year]}}

  - name: int_contact__by_class
    description: >
      One row per variant, hazard, target and class of stream that can reach it. There may be millions, so it holds
      numbers in place of names. The mart contact_by_ship has the names.
    data_tests:
      - sound: {arguments: {key: [variant, hazard, target_no, class_no], amounts: [frequency_per_year]}}
    columns:
      - {name: target_no, description: "As in int_contact__targets."}
      - {name: class_no, description: "As in int_traffic__streams."}
      - {name: frequency_per_year, description: "Ships for which it is the first target on their line [1/year]."}
      - {name: unshielded_per_year, description: "Contacts with the target taken alone [1/year]."}
      - {name: kinetic_energy_mj, description: "Mean ½ m v², without added mass [MJ]."}

  - name: int_contact__by_energy
    description: One row per variant, hazard, object or shoal, call of the model, and bin of kinetic energy.
    data_tests:
      - sound: {arguments: {key: [variant, hazard, object_id, shoal_id, call_no, energy_bin], amounts: [energy_mj]}}
    columns:
      - {name: call_no, description: "0 for the main call, and from 1 for those of service craft."}
      - {name: energy_bin, description: "Twenty to a decade, from 0 at 0.0001 MJ."}
      - {name: kinetic_energy_mj, description: "The mean ½ m v² of the bin's contacts [MJ]."}
      - {name: energy_mj, description: "Their mean impact energy, which includes the added mass [MJ]."}

  - name: int_contact__by_wind
    description: One row per variant, target, wind sector and force from which ships drift onto it.
    data_tests:
      - sound: {arguments: {key: [variant, target_no, direction_from_deg, beaufort], amounts: [unscaled_per_year]}}
    columns:
      - {name: unscaled_per_year, description: "Drift contacts, before the variant's overall factor [1/year]."}

  - name: int_contact__link_shares
    description: One row per variant and link, with how much of its traffic the contact models move or find aground.
    data_tests:
      - sound: {arguments: {key: [variant, link_id]}}
    columns:
      - {name: shifted_share, description: "The share that the passing distance moves [-]."}
      - {name: aground_share, description: "The share that starts on a shoal too shallow for it [-]."}
      - {name: aground_per_year, description: "Their powered groundings, if they count as grounded there [1/year]."}

  - name: int_contact__seabed_effect
    description: >
      One row per variant whose seabed was corrected, and hazard of grounding. The change is from two coarse runs with
      no objects.
    data_tests:
      - sound: {arguments: {key: [variant, hazard], amounts: [charted_per_year], finite: [removed_per_year]}}
    columns:
      - {name: corrected_per_year, description: "Groundings on the corrected seabed, as in the marts [1/year]."}
      - {name: charted_per_year, description: "Groundings with the depths as given [1/year]."}
      - {name: removed_per_year, description: "Those less the groundings on the corrected seabed [1/year]."}

  - name: int_contact__warnings
    description: One row per variant and warning.
    data_tests:
      - sound: {arguments: {key: [variant, code, message]}}

unit_tests:
  - name: a_causation_factor_weighs_only_its_own_hazard_and_link
    model: int_contact__drift_weights
    given:
      - {input: ref('int_structures__farms'), rows: []}
      - input: ref('int_traffic__streams')
        rows:
          - {variant: base, stream_no: 1, link_id: a, ship_type: bulk, size_class: 4, unscaled_hours_per_year: 8,
             unscaled_miles_per_year: 80}
          - {variant: base, stream_no: 2, link_id: b, ship_type: bulk, size_class: 4, unscaled_hours_per_year: 4,
             unscaled_miles_per_year: 80}
      - input: ref('int_contact__targets')
        rows: [{variant: base}]
      - input: ref('int_traffic__failure_rates')
        rows: [{variant: base, ship_type: bulk, size_class: 4, failures_per_hour: 0.5, failures_per_nm: 0}]
      - input: ref('int_traffic__causation_factors')
        rows:
          - {variant: base, link_id: a, ship_type: bulk, hazard: drift_grounding, factor: 0.25}
          - {variant: base, link_id: a, ship_type: bulk, hazard: ram, factor: 9}
    expect:
      rows:
        - {stream_no: 1, failures_per_year: 4, object_weight: 4, shoal_weight: 1}
        - {stream_no: 2, failures_per_year: 2, object_weight: 2, shoal_weight: 2}

  - name: the_geometric_ram_counts_passages_and_samsons_counts_miles
    model: int_contact__ram_weights
    given:
      - input: ref('int_traffic__streams')
        rows:
          - {variant: base, unscaled_passages_per_year: 8, unscaled_miles_per_year: 80}
          - {variant: iwrap, unscaled_passages_per_year: 8, unscaled_miles_per_year: 80}
      - input: ref('int_contact__targets')
        rows: [{variant: base}, {variant: iwrap}]
      - input: source('study', 'settings_ram')
        format: sql
        rows: |
          select *, 0.5 as errors_per_nm, 0.25 as causation, 0.125 as grounding_causation, 900 as max_extension_m
          from (values ('base', 'samson'), ('iwrap', 'geometric')) as models (variant, model)
      - input: ref('int_traffic__causation_factors')
        rows: []
    expect:
      rows:
        - {variant: base, object_weight: 40, shoal_weight: 40}
        - {variant: iwrap, object_weight: 2, shoal_weight: 1}

  - name: ships_left_out_on_shoals_are_reported_with_their_groundings_once_those_matter
    model: int_contact__warnings
    given:
      - input: ref('int_contact__link_shares')
        rows:
          - {variant: base, link_id: long, aground_share: 0.002, aground_per_year: 0.25}
          - {variant: base, link_id: clear, aground_share: 0.001, aground_per_year: 0.05}
          - {variant: slight, link_id: long, aground_share: 0.002, aground_per_year: 0.04}
          - {variant: kept, link_id: long, aground_share: 0.031, aground_per_year: 0.04}
      - input: ref('int_risk__by_link')
        rows:
          - {variant: base, hazard: powered_grounding, frequency_per_year: 0.5}
          - {variant: base, hazard: ram, frequency_per_year: 9}
          - {variant: slight, hazard: powered_grounding, frequency_per_year: 0.5}
          - {variant: kept, hazard: powered_grounding, frequency_per_year: 0.5}
      - input: source('study', 'settings_contact')
        format: sql
        rows: select unnest(['base', 'slight', 'kept']) as variant, unnest(['left_out', 'left_out', 'grounded']) as ships_on_shoals
      - input: source('study', 'settings_drift')
        format: sql
        rows: select 'base' as variant, null::double as anchor_max_depth_m, null::double as anchor_max_depth_draughts
      - {input: ref('int_traffic__cell_hours'), rows: []}
      - {input: ref('int_anchor__cells'), rows: []}
      - {input: ref('int_structures__objects'), rows: []}
      - {input: ref('int_structures__shoals'), rows: []}
      - {input: ref('int_contact__seabed_effect'), rows: []}
    expect:
      rows:
        - variant: base
          message: >-
            Part of the traffic lies on land or on shoals too shallow for it: long (0.2 %). Those ships are left out
            there. Counted as grounded, they would add 0.3 powered groundings a year to the 0.5 reported, and drift
            groundings too. Without them, a lane that lies further onto a shoal can seem safer. Check the link, the
            chart and the draughts, and if the lane really lies there, set contact.ships_on_shoals = "grounded".
        - variant: kept
          message: >-
            Part of the traffic lies on land or on shoals too shallow for it: long (3 %). Those ships count as grounded
            there, and make 0.04 of the 0.5 powered groundings a year. Check the link, the chart and the draughts.
