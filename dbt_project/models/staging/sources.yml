sources:
  - name: lake
    description: The inputs as Parquet, a folder for each, in our names and units. Each row has its file_id and line.
    config:
      meta:
        external_location: "read_parquet('{{ env_var('SEAROOM_LAKE', '../../lake') }}/{name}/*.parquet')"
    tables:
      - name: ais
      - name: ships
      - name: links
      - name: traffic
      - name: turns
      - name: causation_factors
      - name: objects
      - name: wind_farms
      - name: hindcast
      - name: wind_rose
      - name: currents
      - name: tide
      - name: water_levels
      - name: shoals
      - name: bathymetry
      - name: channels
      - name: ship_response
      - name: tugs
      - name: incidents
      - name: casualties
      - name: start_points
      - name: drift_ships
      - name: fairways
      - name: coastline
      - name: barriers
      - name: set_aside

  - name: study
    description: The study file and what the readers reported, as tables. Each section of settings has a row per variant.
    config:
      meta:
        external_location: "read_parquet('{{ env_var('SEAROOM_LAKE', '../../lake') }}/study/{name}.parquet')"
    tables:
      - name: area
      - name: assumptions
      - name: contents
      - name: farm_choices
      - name: files
      - name: history
      - name: link_closures
      - name: link_moves
      - name: run
      - name: traffic_factors
      - name: variant_barriers
      - name: variant_files
      - name: variant_notes
      - name: variants
      - name: warnings
      - name: settings_acceptance
      - name: settings_ais
      - name: settings_calibration
      - name: settings_channel
      - name: settings_collision
      - name: settings_consequences
      - name: settings_contact
      - name: settings_costs
      - name: settings_drift
      - name: settings_metocean
      - name: settings_ram
      - name: settings_routes
      - name: settings_run
      - name: settings_trajectory
      - name: settings_uncertainty
