sources:
  - name: study
    description: The study file and what the readers reported, as tables.
    config:
      meta:
        external_location: "read_parquet('{{ env_var('SEAROOM_LAKE', '../../lake') }}/study/{name}.parquet')"
    tables:
      - name: area
        description: One row with the study's area, which is null where the study states none.
        columns:
          - {name: west, description: "Greater than east across the antimeridian [° east]."}
          - {name: south, description: "The southern edge [° north]."}
          - {name: east, description: "The eastern edge [° east]."}
          - {name: north, description: "The northern edge [° north]."}
      - name: assumptions
        description: One row per setting of the base case, setting that a variant changes, and seed that the study replaces.
        columns:
          - {name: variant, description: The variant.}
          - {name: setting, description: "Section and key, such as drift.max_hours."}
          - {name: value, description: The value as text.}
          - {name: unit, description: The value's unit.}
          - {name: meaning, description: What the setting does.}
          - {name: source, description: "The source of the default, or the file that states the value."}
          - {name: is_default, description: Whether the study leaves it alone.}
      - name: comparisons
        description: One row per assessed variant and planned farm alone, or all its planned farms together.
        columns:
          - {name: variant, description: The variant that is assessed.}
          - {name: wind_farm_id, description: The planned farm. Null for several together.}
          - {name: is_all_farms, description: Whether that is every planned farm of the variant.}
          - {name: with_variant, description: "The variant that has just those, which may be an automatic one."}
          - {name: without_variant, description: "The variant that has no planned farm, and is else the same."}
      - name: contents
        description: One row per mart that needs certain inputs.
        columns:
          - {name: mart, description: The mart.}
          - {name: is_possible, description: Whether the base case has those inputs.}
          - {name: needs, description: "The inputs that it lacks, in words."}
      - name: farm_choices
        description: One row per variant, with the wind farms that it has.
        columns:
          - {name: variant, description: The variant.}
          - {name: farms, description: The only farms that stand. Null means all.}
          - {name: without_farms, description: The farms that are left out.}
      - name: files
        description: One row per file that was read for an input.
        columns:
          - {name: file_id, description: A hash of the file's content and of how it is read.}
          - {name: input, description: The input.}
          - {name: file, description: "Its path, relative to the study file."}
          - {name: format, description: The format and provider that the reader found.}
          - {name: rows_read, description: The rows kept plus those set aside.}
          - {name: rows_kept, description: The rows that reached the lake.}
          - {name: set_aside, description: "The count of the other rows, by reason."}
          - {name: first_time, description: "The earliest time in it, as text [UTC]."}
          - {name: last_time, description: "The latest time in it, as text [UTC]."}
      - name: history
        description: The rows of the mart risk_history after the last run. Before the first run it has only run_id, and no row.
        columns:
          - {name: run_id, description: The run.}
      - name: link_closures
        description: One row per variant and link that it closes.
        columns:
          - {name: variant, description: The variant.}
          - {name: link_id, description: The closed link.}
          - {name: via, description: The links that its traffic takes instead.}
      - name: link_moves
        description: One row per variant and link that it moves. What it does not state is null.
        columns:
          - {name: variant, description: The variant.}
          - {name: link_id, description: The link.}
          - {name: from_lon, description: "Its new start [° east]."}
          - {name: from_lat, description: "Its new start [° north]."}
          - {name: to_lon, description: "Its new end [° east]."}
          - {name: to_lat, description: "Its new end [° north]."}
          - {name: starboard_m, description: "A shift to starboard of its forward direction [m]."}
      - name: planned_farms
        description: One row per variant and planned farm that it has. A farm that the variant leaves out has no row.
        columns:
          - {name: variant, description: The variant.}
          - {name: wind_farm_id, description: The farm that is not built yet.}
          - {name: spacing_m, description: "Between the turbines that are laid out in its outline, if any [m]."}
          - {name: diameter_m, description: "Of each such turbine at the waterline [m]."}
          - {name: rows_deg, description: "The bearing of their rows. Null means along the longest side [° true]."}
          - {name: replaces_turbines, description: Whether the spacing goes before the farm's turbines in objects.}
      - name: run
        description: One row about this run.
        columns:
          - {name: run_id, description: The run.}
          - {name: run_at, description: "When it ran, as text [UTC]."}
          - {name: study, description: The study's name.}
          - {name: made_up, description: "What about the data is made up, if anything."}
          - {name: searoom_version, description: The version that ran.}
          - {name: inputs_fingerprint, description: A hash of the inputs.}
          - {name: settings_fingerprint, description: "A hash of the settings, variants and seeds."}
          - {name: format_version, description: The version of the output's format.}
      - name: traffic_factors
        description: One row per variant and factor on its traffic. With no ship type and no link, it holds for all.
        columns:
          - {name: variant, description: The variant.}
          - {name: ship_type, description: The ship type that it holds for.}
          - {name: link_id, description: The link that it holds for.}
          - {name: factor, description: "The factor on the number of ships [-]."}
      - name: variant_barriers
        description: One row per variant and barrier that the study file draws for it.
        columns:
          - {name: variant, description: The variant.}
          - {name: barrier_id, description: The variant's name and the barrier's number.}
          - {name: stop_share, description: "The share of the drifting ships that it stops, of those that cross it [-]."}
          - {name: geometry, description: "The line, as WKB in WGS84."}
      - name: variant_files
        description: One row per variant and file that it reads. Joined on file_id, it gives the lake's rows their variant.
        columns:
          - {name: variant, description: The variant.}
          - {name: input, description: The input.}
          - {name: file_id, description: "The file, as in files."}
          - {name: file_position, description: "Its place among the files of the input, from 0."}
      - name: variant_notes
        description: One row per variant, with what changes no frequency.
        columns:
          - {name: variant, description: The variant.}
          - {name: description, description: The study's own words on it.}
          - {name: cost_per_year, description: "What it costs [currency/year]."}
      - name: variants
        description: One row per variant, the base case and the automatic variants included.
        columns:
          - {name: variant, description: The variant.}
          - {name: position, description: "Its place in the study file, with 0 for the base case."}
          - {name: weather_variant, description: The first variant with the same weather inputs and settings.}
          - {name: tracks_variant, description: "The first variant with the same AIS, list of ships and AIS settings."}
          - {name: links_variant, description: "The first variant with those, and the same links, route settings and waypoint_tolerance_m."}
      - name: warnings
        description: One row per warning of the readers and of the checks across files.
        columns:
          - {name: code, description: The kind of warning.}
          - {name: message, description: The warning in words.}
