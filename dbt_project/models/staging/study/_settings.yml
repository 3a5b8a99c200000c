# Do not edit: `make docs` writes this from flows/settings and seeds/settings.
sources:
- name: study
  description: The sections of settings, with their defaults filled in.
  config:
    meta: {external_location: 'read_parquet(''{{ env_var(''SEAROOM_LAKE'', ''../../lake'') }}/study/{name}.parquet'')'}
  tables:
  - name: settings_acceptance
    description: One row per variant, with its [acceptance]. The user's own thresholds. Searoom ships none.
    columns:
    - {name: variant, description: The variant.}
    - {name: contact, description: 'acceptable_years: A farm is acceptable when its contacts have at least this return period [years]. tolerable_years: Short of acceptable, it is tolerable down to this return period [years].'}
    - {name: cumulative_contact, description: 'acceptable_years: The acceptable return period of contacts with all farms together [years]. tolerable_years: The tolerable return period of contacts with all farms together [years].'}
    - {name: damage, description: 'acceptable_years: The acceptable return period of a farm''s contacts that exceed the object''s capacity [years]. tolerable_years: The tolerable return period of a farm''s contacts that exceed the object''s capacity [years].'}
    - {name: spill, description: 'acceptable_years: The acceptable return period of a farm''s contacts that spill oil [years]. tolerable_years: The tolerable return period of a farm''s contacts that spill oil [years].'}
    - {name: route_distance, description: 'acceptable_nm: A link is acceptable when its band lies at least this far from a farm''s outline [nm]. acceptable_ship_lengths: So many lengths of the link''s design ship are added to that distance. tolerable_nm: Short of acceptable, it is tolerable down to this distance [nm]. tolerable_ship_lengths: So many ship lengths are added to the tolerable distance.'}
  - name: settings_ais
    description: One row per variant, with its [ais]. Cleaning AIS and turning it into traffic.
    columns:
    - {name: variant, description: The variant.}
    - {name: max_gap_min, description: 'A longer gap between two positions ends a track [min].'}
    - {name: sample_share, description: The share of all ships that the files hold. Yearly figures are divided by it.}
    - {name: weight_seasons, description: 'Whether each season that the AIS covers counts equally in the yearly figures, however long it was observed. Otherwise each observed hour does.'}
    - {name: min_season_h, description: 'A season that was observed for less is not weighted up [h].'}
    - {name: max_speed_kn, description: 'A position that implies a higher speed is a jump or another ship [kn].'}
    - {name: stationary_below_kn, description: 'A slower ship is stationary [kn].'}
    - {name: max_silence_h, description: 'A longer silence of the whole feed is an outage even if no ship shows it [h].'}
    - {name: thin_s, description: 'A cleaned track keeps one position in each such period. Over shorter steps position noise would pass for speed [s].'}
    - {name: link_width_m, description: 'Full width of the corridor of a link that gives no width_m [m].'}
    - {name: max_course_difference_deg, description: 'A segment that is further off the direction of a link is not on that link [°].'}
    - {name: min_passages, description: A class with fewer passages takes the lateral shape of its direction.}
    - {name: unknown_length_m, description: 'With it no length is guessed: a ship of unknown type and size has this one, and any other ship of unknown size the typical length of its type [m].'}
    - {name: service_distance_m, description: 'A ship that stops this near to a farm''s structure calls at it. 0 means that no ship is a service craft [m].'}
  - name: settings_assessment
    description: One row per variant, with its [assessment]. The assessment of planned farms.
    columns:
    - {name: variant, description: The variant.}
    - {name: growth_percent, description: 'The growths of all traffic at which planned farms are assessed, beside today''s traffic [%].'}
    - {name: siting_points, description: About how many points the siting map of each planned farm has. 0 leaves out the map and the curve of turbines kept.}
  - name: settings_calibration
    description: One row per variant, with its [calibration]. Calibration on a register of accidents.
    columns:
    - {name: variant, description: The variant.}
    - {name: first_year, description: 'First year that the register covers. Without it the year of its first record [year].'}
    - {name: last_year, description: 'Last year that the register covers. Without it the year of its last record [year].'}
    - {name: prior_strength, description: 'The model weighs as much as this many recorded accidents [accidents].'}
    - {name: interval_probability, description: Probability that the factor's interval holds.}
    - {name: max_distance_m, description: 'A record farther than this from all modelled traffic is set aside [m].'}
  - name: settings_channel
    description: One row per variant, with its [channel]. Under-keel risk in channels.
    columns:
    - {name: variant, description: The variant.}
    - {name: acceptable_probability, description: The chance of touching the bottom that one transit may have.}
    - {name: correlation, description: Correlation between the segments of a channel.}
    - {name: hs_m, description: 'Significant wave height of the transit. Without it the highest in the ship''s response holds [m].'}
    - {name: draught_m, description: 'One draught for all ships. Without it each has its own [m].'}
    - {name: water_level_m, description: 'Water level above the datum of the depths. Without it the mean of water_levels holds, or else zero [m].'}
    - {name: datum_offset_m, description: 'Height of the datum of water_levels above that of the depths. Needed where they differ [m].'}
    - {name: squat, description: 'Squat where a segment gives depth_m: open, confined (twice as much) or none.'}
    - {name: block_coefficient, description: Fullness of the hull in the squat formula.}
    - {name: window_days, description: 'Tidal windows are listed for this many days at the end of water_levels [d].'}
  - name: settings_collision
    description: One row per variant, with its [collision]. Ship-ship collisions.
    columns:
    - {name: variant, description: The variant.}
    - {name: causation, description: 'head_on: Chance that neither ship gives way when they meet head-on. overtaking: Chance that neither ship gives way when one overtakes the other. crossing: Chance that neither ship gives way when they cross. merging: Chance that neither ship gives way when they merge onto one link. bend: Chance that neither ship gives way when one has missed a turn.'}
    - {name: missed_turn_share, description: Share of the ships that miss the turn at a bend.}
    - {name: min_angle_deg, description: 'Crossing angles are held this far from 0 and 180 degrees [deg].'}
    - {name: min_turn_deg, description: 'A smaller change of course is no bend [deg].'}
    - {name: waypoint_tolerance_m, description: 'A link that ends this near to another link, or to its end, meets it there [m].'}
    - {name: max_bend_gap_m, description: 'Opposed lanes on different links that turn together have a bend, up to this gap between their mean tracks. It fades out by 1.5 times the gap [m].'}
    - {name: max_junction_gap_m, description: 'Lanes on different links merge or cross where they come together or part, as on one link, up to this gap between their mean tracks. It fades out by 1.5 times the gap [m].'}
    - {name: shared_hours, description: 'Whether ships that AIS shows at sea at the same times collide more often for it. Otherwise all come evenly in time, as in BRISK and IWRAP.'}
  - name: settings_consequences
    description: One row per variant, with its [consequences]. Impact energy. The assumptions on oil are the seeds `hazard_outcomes` and `ship_oil`.
    columns:
    - {name: variant, description: The variant.}
    - {name: added_mass_ahead, description: Added mass over displacement for a ship that strikes with its bow.}
    - {name: added_mass_sideways, description: Added mass over displacement for a ship that drifts or is struck in the side.}
    - {name: capacity_mj, description: 'The impact energy that an object withstands where the input objects gives none [MJ].'}
    - {name: energy_levels_mj, description: 'The energies of marts.energy_exceedance [MJ].'}
  - name: settings_contact
    description: One row per variant, with its [contact]. What drift and ram contact share.
    columns:
    - {name: variant, description: The variant.}
    - {name: min_passing_distance_nm, description: 'Ships on a link keep this far from objects and farms. 0 turns it off [nm].'}
    - {name: sailed_width_m, description: 'Where today''s ships sail over a shoal too shallow for them, a channel this wide is as deep as they are. 0 keeps the depths as given [m].'}
    - {name: ships_on_shoals, description: 'What becomes of the ships that the traffic puts on a shoal too shallow for them: left_out, since their line crosses no edge into it, or grounded, at a range of zero.'}
    - {name: resolution, description: Fineness of the integration. 2 halves every step.}
    - {name: min_turn_deg, description: 'In the geometric ram model, ships that change course by less at a waypoint have no turn to miss [°].'}
  - name: settings_costs
    description: One row per variant, with its [costs]. The user's own prices. Searoom ships none.
    columns:
    - {name: variant, description: The variant.}
    - {name: currency, description: The name of the currency of all costs. It is only a label.}
    - {name: per_contact, description: 'Loss from any contact with an object [currency].'}
    - {name: per_damaged_object, description: 'Further loss when a contact exceeds the object''s capacity [currency].'}
    - {name: per_collision, description: 'Loss from a collision of two ships [currency].'}
    - {name: per_grounding, description: 'Loss from a grounding [currency].'}
    - {name: per_tonne_of_oil, description: 'Further loss for each tonne of oil that flows out [currency/t].'}
  - name: settings_drift
    description: One row per variant, with its [drift]. SAMSON's drift model.
    columns:
    - {name: variant, description: The variant.}
    - {name: engine_failures_per_hour, description: 'One rate for all ships. Without it the seed engine_failures holds [1/h].'}
    - {name: engine_failures_per_nm, description: 'One rate for all ships by distance in place of time [1/nm].'}
    - {name: failures_at_anchor_per_hour, description: 'How often a ship at anchor starts to drift. Without it the engine failure rate per hour holds [1/h].'}
    - {name: max_hours, description: 'A drift ends after this time [h].'}
    - {name: repair, description: 'The repair function: coastguard, exponential, lognormal, weibull or none.'}
    - {name: repair_mean_h, description: 'Mean repair time of the lognormal function [h].'}
    - {name: repair_sd_h, description: 'Standard deviation of the repair time of the lognormal function [h].'}
    - {name: repair_shape, description: Shape of the Weibull function.}
    - {name: repair_scale_h, description: 'Scale of the Weibull function [h].'}
    - {name: anchor, description: 'The anchor failure function: beaufort-2, beaufort-1, speed, constant or none.'}
    - {name: anchor_failure_probability, description: Chance that anchoring fails under the constant function.}
    - {name: anchor_max_depth_m, description: 'A ship can anchor only where its line lies in water no deeper than this [m].'}
    - {name: anchor_max_depth_draughts, description: A ship can anchor only in water no deeper than so many times its draught.}
    - {name: wave_coefficient, description: 'The wave drift coefficient: draught or fixed (before 2005).'}
    - {name: speed_kn, description: 'One drift speed for every ship and wind, as in IWRAP [kn].'}
  - name: settings_encounters
    description: One row per variant, with its [encounters]. Close passes between ships in the AIS.
    columns:
    - {name: variant, description: The variant.}
    - {name: distance_nm, description: 'Two ships under way that come nearer to each other than this have an encounter [nm].'}
    - {name: apart_min, description: 'A pair counts once until it has been further apart for this long [min].'}
    - {name: company_min, description: 'Ships that keep company are within the distance for at least this long [min].'}
    - {name: company_speed_kn, description: 'Over that time, one''s place as seen from the other changes more slowly than this [kn].'}
    - {name: sparse_above_min, description: 'Positions further apart than this can hide a ship that gives way. A run warns when over a fifth of the encounters rest on such [min].'}
  - name: settings_metocean
    description: One row per variant, with its [metocean]. Turning records of wind, waves and current into a climate.
    columns:
    - {name: variant, description: The variant.}
    - {name: sectors, description: 'Sectors of the wind rose, centred on north.'}
    - {name: max_sample_h, description: 'A sample counts until the next, for at most this long [h].'}
    - {name: scenario_wind_speeds, description: 'Bins of wind speed, evenly from the lowest to the highest observed.'}
    - {name: scenario_wave_heights, description: 'Bins of wave height, evenly from the lowest to the highest observed.'}
    - {name: scenario_wind_directions, description: 'Bins of wind direction, with an edge at north.'}
    - {name: scenario_wave_directions, description: 'Bins of wave direction. With 1, waves run with the wind.'}
    - {name: min_tidal_share, description: 'Where the tide explains less of the current''s variance, windows of the record take the place of the tide table.'}
    - {name: same_station_m, description: 'Positions in a record that are this near to each other are one station [m].'}
    - {name: far_station_km, description: 'A run warns when a place is further than this from its nearest station [km].'}
  - name: settings_ram
    description: One row per variant, with its [ram]. Powered contact and powered grounding.
    columns:
    - {name: variant, description: The variant.}
    - {name: model, description: samson (seven course changes) or geometric (ships on the object and missed turns).}
    - {name: errors_per_nm, description: 'Navigational errors per mile sailed [1/nm].'}
    - {name: danger_measure, description: a in the avoidance function exp(-a r / L).}
    - {name: causation, description: Causation factor of the geometric model for objects.}
    - {name: grounding_causation, description: Causation factor of the geometric model for shoals.}
    - {name: check_time_s, description: 'Mean time between position checks after a missed turn [s].'}
    - {name: max_extension_m, description: 'How far past a missed turn the geometric model follows a ship [m].'}
  - name: settings_reroute
    description: One row per variant, with its [reroute]. How today's traffic goes round planned farms.
    columns:
    - {name: variant, description: The variant.}
    - {name: clearance_nm, description: 'The edge of a redrawn band keeps this far from the outlines of planned and built farms [nm].'}
    - {name: lead_nm, description: 'A band leaves its route and rejoins it this far from the outline [nm].'}
    - {name: margin_nm, description: 'The edge of a redrawn band keeps this far from land, from water too shallow for its ships, from anchorages and from lone objects [nm].'}
    - {name: min_squeeze, description: A gap that leaves a band less than this share of its width is closed.}
    - {name: band_gap_nm, description: 'Routes and tracks that run side by side with no more than this between them are one band [nm].'}
    - {name: max_band_nm, description: 'Routes and tracks join a band only while it stays this narrow [nm].'}
    - {name: max_draught_m, description: 'A detour is deep enough for its deepest ship, up to this draught. Deeper ships take it too, and may ground [m].'}
    - {name: stays_below_m, description: 'Ships under this length stay where they were, as fishing boats and pleasure craft of any length do [m].'}
    - {name: keeps_waypoints, description: A detour keeps today's waypoints where the shortest way would be shorter than today's.}
    - {name: redraws_links, description: Whether the ships on links go round planned farms. Turn it off for links that you have redrawn yourself.}
    - {name: redraws_off_route, description: Whether the ships off the routes go round planned farms.}
  - name: settings_routes
    description: One row per variant, with its [routes]. Finding links in AIS, where a study gives none.
    columns:
    - {name: variant, description: The variant.}
    - {name: resolution_m, description: 'Lanes nearer to each other than about twice this are one link. Without it the extent of the traffic sets it [m].'}
    - {name: max_width_m, description: 'Greatest full width of a found link''s corridor. A broader stream gets several links [m].'}
    - {name: min_passages, description: A lane is followed where at least about this many passages are seen.}
    - {name: min_share, description: A lane must hold this share of the miles sailed.}
    - {name: max_segments, description: Links are found in a sample of at most this many track segments.}
  - name: settings_run
    description: One row per variant, with its [run]. What a run may use, what it builds, and when it raises the alarm.
    columns:
    - {name: variant, description: The variant.}
    - {name: memory_gb, description: 'DuckDB''s memory. Past it DuckDB spills to the output folder [GB].'}
    - {name: jump_share, description: A run warns when a farm's frequency differs from the last run's by more than this share.}
    - {name: stale_after_h, description: 'A refresh warns when the newest AIS position is older than this [h].'}
    - {name: own_models, description: Build the dbt models in the study's folder models into the schema own. They run the study's code.}
  - name: settings_survey
    description: One row per variant, with its [survey]. The traffic survey of each site.
    columns:
    - {name: variant, description: The variant.}
    - {name: buffer_nm, description: 'A site''s buffer is all within this distance of its outline [nm].'}
    - {name: length_band_m, description: 'Ships are counted in bands of length of this width [m].'}
    - {name: draught_band_m, description: 'Ships are counted in bands of draught of this width [m].'}
  - name: settings_trajectory
    description: One row per variant, with its [trajectory]. Simulated drift trajectories.
    columns:
    - {name: variant, description: The variant.}
    - {name: enabled, description: Whether to simulate the threat map and the frequencies. By default only with a hindcast or start_points. Casualties are forecast either way.}
    - {name: count, description: 'Trajectories for each start, ship, scenario and tide start, and for each casualty.'}
    - {name: hours, description: 'How long a ship drifts on the threat map and in a forecast. Frequencies use drift.max_hours [h].'}
    - {name: step_s, description: 'The time step [s].'}
    - {name: diffusivity_m2_s, description: 'K of the random walk [m²/s].'}
    - {name: tide_starts, description: 'Evenly spaced phases of the mean tide at which a drift starts, from peak flood.'}
    - {name: jibes_per_hour, description: 'How often a drifting ship turns its other side to the waves [1/h].'}
    - {name: seed, description: Seed of the random draws.}
    - {name: drift_model, description: 'The drift through the water: shipdrift (after Sørgård and Vada) or samson.'}
    - {name: grid_km, description: 'Spacing of the start points [km].'}
    - {name: range_km, description: 'The threat map reaches this far from a farm''s outline [km].'}
    - {name: ring_km, description: 'Width of the rings round a farm [km].'}
    - {name: max_ships, description: 'Without drift_ships, the traffic''s classes are grouped by length into at most this many ships.'}
    - {name: activity_ship_types, description: The types that count in P_activity.}
    - {name: activity_min_length_m, description: 'Only longer ships count in P_activity [m].'}
    - {name: contact_count, description: 'Trajectories that are started from the traffic near structures, for the yearly frequencies. 0 turns these off.'}
    - {name: replay_points, description: Start points at which the hindcast is replayed and convergence is shown. 0 turns both off.}
    - {name: replay_every_h, description: 'A replayed drift starts this often [h].'}
    - {name: replay_count, description: Trajectories for each replayed start.}
    - {name: sample_paths, description: 'Paths that are kept for pictures, for each casualty and replay point.'}
  - name: settings_uncertainty
    description: One row per variant, with its [uncertainty]. The percentiles. The distributions themselves are the seed `uncertain_factors`.
    columns:
    - {name: variant, description: The variant.}
    - {name: draws, description: Random draws behind the percentiles. All variants share them.}
    - {name: seed, description: Starts the random draws.}
    - {name: sampled_objects, description: 'Objects on which the drift model is run again for drift speed, repair and anchoring. Each farm gets at least one. 0 holds those three fixed.'}
