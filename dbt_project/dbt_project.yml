name: searoom
version: "1.0.0"
profile: searoom
require-dbt-version: [">=1.11.0", "<1.12.0"]

seed-paths: ["../seeds"]

flags:
  send_anonymous_usage_stats: false
  require_generic_test_arguments_property: true

# Tables throughout: a view over the lake or over a UDF would fail in any other client.
#
# A tag `needs_a_or_b` promises that a model is empty in a study with neither a nor b, and a run then leaves it out.
# A mart's tags are also what a run tells the user that the mart needs. A model with no tag is always built.
models:
  searoom:
    +materialized: lean_table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
      ais: &ais {+tags: [needs_ais]}
      adrift:
        +tags: [needs_ais]
        int_adrift__forecasts: {+tags: [needs_hindcast]}
      anchor:
        +tags: [needs_ais_or_anchorages]
        int_anchor__seen: *ais
        int_anchor__spells: *ais
        int_anchor__swings: *ais
      assessment: &assessment {+tags: [needs_planned_farms, needs_ais_or_traffic]}
      channel:
        +tags: [needs_channels]
      collision:
        int_collision__cell_sums: *ais
        int_collision__off_route_pieces: *ais
        int_collision__presence: *ais
        int_collision__shared_hours: *ais
        int_collision__warnings: {+tags: [needs_turns]}
      contact:
        int_contact__by_class: &contacts {+tags: [needs_ais_or_traffic, needs_objects_or_shoals_or_bathymetry]}
        int_contact__by_energy: *contacts
        int_contact__by_wind: &drift_contacts
          +tags: [needs_ais_or_traffic, needs_hindcast_or_wind_rose, needs_objects_or_shoals_or_bathymetry]
        int_contact__drift_weights:
          +tags: [needs_ais_or_traffic, needs_objects_or_shoals_or_bathymetry_or_wind_farms]
        int_contact__link_shares: *contacts
        int_contact__ram_weights: *contacts
        int_contact__service_call: &served {+tags: [needs_ais, needs_objects]}
        int_contact__by_service: *served
        int_contact__seabed_effect: {+tags: [needs_ais_or_traffic, needs_shoals_or_bathymetry]}
      decision:
        int_decision__drift_ratios: *drift_contacts
        int_decision__drift_times: *drift_contacts
        int_decision__ship_hours: *ais
        int_decision__voyages: *ais
      encounters: *ais
      harbours: &harbours {+tags: [needs_ais_or_harbours]}
      incidents: &incidents {+tags: [needs_incidents]}
      metocean:
        int_metocean__current_starts: &tide {+tags: [needs_currents_or_tide]}
        int_metocean__currents: {+tags: [needs_currents]}
        int_metocean__mean_tide: *tide
        int_metocean__positions: &records {+tags: [needs_hindcast_or_currents]}
        int_metocean__record_warnings: *records
        int_metocean__scenarios: &wind {+tags: [needs_hindcast_or_wind_rose]}
        int_metocean__stations: *records
        int_metocean__tide_cycles: *tide
        int_metocean__tide_fit_call: {+tags: [needs_currents]}
        int_metocean__tides: *tide
        int_metocean__weather: {+tags: [needs_hindcast]}
        int_metocean__wind_rose: *wind
      reroute:
        +tags: [needs_planned_farms]
        int_reroute__cell_hours: *ais
        int_reroute__cells: *ais
        int_reroute__pieces: *ais
        int_reroute__tracks: *ais
        int_reroute__turns: *ais
      risk:
        int_risk__calibration: *incidents
      routes: *ais
      structures:
        int_structures__barriers: {+tags: [needs_barriers]}
        int_structures__callers: *served
        int_structures__grid_warnings: {+tags: [needs_bathymetry]}
        int_structures__seabed: {+tags: [needs_shoals_or_bathymetry]}
        int_structures__shoals: {+tags: [needs_shoals_or_bathymetry]}
        int_structures__sightings: &sightings {+tags: [needs_ais, needs_shoals_or_bathymetry]}
        int_structures__day_sightings: *sightings
        int_structures__sighting_days: *sightings
        int_structures__shallow_squares: *sightings
        int_structures__tugs: {+tags: [needs_tugs]}
      survey: &sites {+tags: [needs_ais, needs_objects_or_wind_farms]}
      traffic:
        int_traffic__causation_factors: {+tags: [needs_causation_factors]}
        int_traffic__detours: {+tags: [needs_closed_links]}
        int_traffic__link_strips: {+tags: [needs_ais_or_traffic]}
        int_traffic__fleets: *ais
        int_traffic__ship_warnings: *harbours
        int_traffic__observed_cells: *ais
        int_traffic__off_route: *ais
        int_traffic__off_route_cells: *ais
        int_traffic__streams: {+tags: [needs_ais_or_traffic]}
      trajectory:
        casualty: {+tags: [needs_casualties]}
        simulation: {+tags: [needs_hindcast_or_start_points_or_simulation]}
        int_trajectory__current_cycles: *tide
        int_trajectory__lines: {+tags: [needs_coastline_or_shoals_or_bathymetry_or_barriers]}
        int_trajectory__paths: &drifts {+tags: [needs_hindcast_or_start_points_or_casualties_or_simulation]}
        int_trajectory__places_at_sea: {+tags: [needs_coastline]}
        int_trajectory__warnings: *drifts
    marts:
      +schema: marts
      +contract: {enforced: true}
      assessment: *assessment
      risk:
        object_risk: &objects {+tags: [needs_ais_or_traffic, needs_objects]}
        wind_farm_risk: *objects
        shoal_risk: {+tags: [needs_ais_or_traffic, needs_shoals_or_bathymetry]}
        contact_by_ship: *contacts
        contact_by_wind: *drift_contacts
        link_risk: &traffic {+tags: [needs_ais_or_traffic]}
      decision:
        object_damage: *objects
        energy_exceedance: *objects
        response_time: {+tags: [needs_ais_or_traffic, needs_hindcast_or_wind_rose, needs_objects]}
      collision:
        node_risk: *traffic
        off_route_collisions: *ais
        shared_hours: *ais
      encounters: *ais
      survey:
        ais_seasons: *ais
        site_days: *sites
        site_survey: *sites
        site_visits: *sites
      traffic:
        link_traffic: *traffic
        traffic_density: *traffic
        harbours: *harbours
        service_craft: *served
        ship_sizes: *ais
        lateral_histograms: *ais
        redrawn_routes: {+tags: [needs_ais_or_traffic, needs_planned_farms]}
        route_distances: {+tags: [needs_ais_or_traffic, needs_objects_or_wind_farms]}
        link_profiles: *ais
        ais_coverage: *ais
        ships_at_anchor: {+tags: [needs_ais_or_anchorages]}
      metocean:
        wind_rose: *wind
        metocean_stations: *records
        tide_table: *tide
        scenario_bins: *wind
      trajectory:
        drift_probability: &threat
          +tags:
            - needs_hindcast_or_start_points_or_simulation
            - needs_hindcast_or_wind_rose
            - needs_wind_farms_or_objects
            - needs_start_points_or_fairways_or_ais_or_traffic
        threat_by_condition: *threat
        threat_by_farm: *threat
        threat_by_sector: *threat
        threat_map: *threat
        threat_map_by_wind: *threat
        drift_convergence: *threat
        drift_replay:
          +tags: [needs_hindcast, needs_wind_farms_or_objects, needs_start_points_or_fairways_or_ais_or_traffic]
        trajectory_farm_risk: &simulated_contacts
          +tags: [needs_hindcast_or_start_points_or_simulation, needs_wind_farms_or_objects, needs_ais_or_traffic]
        trajectory_object_risk: *simulated_contacts
        method_comparison: {+tags: [needs_ais_or_traffic, needs_hindcast_or_wind_rose, needs_wind_farms_or_objects]}
        casualty_forecast: &casualties {+tags: [needs_casualties, needs_hindcast]}
        casualty_tugs: *casualties
      channel:
        +tags: [needs_channels]
        channel_windows: {+tags: [needs_water_levels]}
      incidents:
        +tags: [needs_incidents]
      adrift: *ais

# A run cannot afford a test for each of these. The test suite and `dbt build` run them.
data_tests:
  searoom:
    staging:
      +tags: suite
    intermediate:
      +tags: suite

seeds:
  searoom:
    +schema: seeds
    # Python reads these itself.
    settings:
      +enabled: false
    readers:
      +enabled: false
