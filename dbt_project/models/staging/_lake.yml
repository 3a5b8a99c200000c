# Do not edit: `make docs` writes this from flows/inputs.
sources:
- name: lake
  description: The inputs as Parquet, a folder for each, in our names and units. Shapes are WKB in WGS84.
  config:
    meta: {external_location: 'read_parquet(''{{ env_var(''SEAROOM_LAKE'', ''../../lake'') }}/{name}/*.parquet'')'}
  tables:
  - name: ais
    description: One row per AIS report. A row with no position is a static report.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: mmsi, description: 'The ship''s MMSI of nine digits, or any other id.'}
    - {name: time, description: 'The time [UTC].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: speed_kn, description: 'Speed over the ground [kn].'}
    - {name: course_deg, description: 'Course over the ground [° true].'}
    - {name: heading_deg, description: 'Heading [° true].'}
    - {name: status, description: 'Navigational status, such as under_way or at_anchor.'}
    - {name: ship_type, description: 'One of IWRAP''s fourteen types, or cargo, tanker or unknown. Files may use AIS codes.'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: gross_tonnage, description: 'Gross tonnage [-].'}
    - {name: message_type, description: 'The AIS message''s number. Those that no ship sends are set aside, and 27 is coarse. Where a file gives only the transponder''s class, it is 1 for class A and 18 for class B.'}
  - name: ships
    description: One row per entry in a list of ships. It fills what AIS lacks.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: mmsi, description: 'The ship''s MMSI of nine digits, or any other id.'}
    - {name: ship_type, description: 'One of IWRAP''s fourteen types, or cargo, tanker or unknown. Files may use AIS codes.'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: gross_tonnage, description: 'Gross tonnage [-].'}
  - name: links
    description: One row per straight leg of a link. A file may hold lines instead, of which each straight part is a leg.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: link_id, description: The link.}
    - {name: leg, description: 'The leg''s place in its link, from 1.'}
    - {name: from_lon, description: 'Longitude of the leg''s start [° east].'}
    - {name: from_lat, description: 'Latitude of the leg''s start [° north].'}
    - {name: to_lon, description: 'Longitude of the leg''s end [° east].'}
    - {name: to_lat, description: 'Latitude of the leg''s end [° north].'}
    - {name: width_m, description: 'Full width of the corridor in which AIS counts for the link [m].'}
    - {name: causation, description: 'The link''s own causation factor for collisions [-].'}
    - {name: risk_reduction, description: 'A factor on the causation of collisions, such as 0.33 for a third [-].'}
    - {name: extension_from_m, description: 'How far a ship that misses its turn sails on past the link''s start [m].'}
    - {name: extension_to_m, description: 'The same past the link''s end [m].'}
  - name: traffic
    description: One row per flow of one class of ships, one way along a link. A flow is normal or uniform across its link. Several rows of one class make a mixture.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: link_id, description: The link.}
    - {name: direction, description: forward (from the link's start to its end) or reverse.}
    - {name: ship_type, description: 'One of IWRAP''s fourteen types, or cargo, tanker or unknown. Files may use AIS codes.'}
    - {name: size_class, description: 'SAMSON''s class by gross tonnage, from 1 to 8.'}
    - {name: ships_per_year, description: 'Passages [1/year].'}
    - {name: speed_kn, description: 'Mean speed [kn].'}
    - {name: speed_sd_kn, description: 'Standard deviation of the speed [kn].'}
    - {name: pace_factor, description: 'The ships'' time on the link, over that which their speeds alone give. It is over 1 where they wander or slow down on the way. Empty means 1 [-].'}
    - {name: offset_mean_m, description: 'Of a normal flow: mean offset from the link, to starboard of the flow''s course [m].'}
    - {name: offset_sd_m, description: 'Of a normal flow: standard deviation of the offset [m].'}
    - {name: offset_min_m, description: 'Of a uniform flow: least offset [m].'}
    - {name: offset_max_m, description: 'Of a uniform flow: greatest offset [m].'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: wind_area_m2, description: 'Side area above the water [m²].'}
    - {name: air_draught_m, description: 'Height above the water [m].'}
    - {name: ballast_share, description: 'Share of the passages in ballast, for which the dimensions given are the laden ones. Empty means 0 where draught_m is given, and else the ship type''s [-].'}
    - {name: from_share, description: 'Where the flow''s part of the link begins, from 0 at the link''s start. Empty means 0 [-].'}
    - {name: to_share, description: 'Where it ends, up to 1 at the link''s end, whichever way the ships sail. Empty means 1 [-].'}
    - {name: self_overtaking_share, description: 'Share of the pairs of passages of this class and direction that one ship makes. Empty means 0 [-].'}
    - {name: self_meeting_share, description: 'The same for its pairs of opposed passages, such as 1 for a lone ferry [-].'}
  - name: anchorages
    description: One row per class of ships in an anchorage. Its ships lie evenly over the outline, and take the place of all that AIS shows at anchor there.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: anchorage_id, description: The anchorage.}
    - {name: ship_type, description: 'One of IWRAP''s fourteen types, or cargo, tanker or unknown. Files may use AIS codes.'}
    - {name: size_class, description: 'SAMSON''s class by gross tonnage, from 1 to 8.'}
    - {name: ships_at_anchor, description: 'The mean number at any one time [-].'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: wind_area_m2, description: 'Side area above the water [m²].'}
    - {name: geometry, description: A polygon.}
  - name: turns
    description: One row per pair of links that share a waypoint. It says which way the ships go on.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: from_link_id, description: The link on which ships arrive.}
    - {name: to_link_id, description: The link on which they leave.}
    - {name: share, description: 'The share of the arriving ships that leave this way [-].'}
  - name: causation_factors
    description: One row per factor on the causation or the error rate. Every row whose filled-in columns match is applied.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: hazard, description: The hazard. Empty means every hazard of a ship under power.}
    - {name: link_id, description: 'The link, off-route or at-anchor. Empty means all.'}
    - {name: ship_type, description: The ship type. Empty means all.}
    - {name: factor, description: 'The factor [-].'}
  - name: objects
    description: One row per structure. It is a point with diameter_m, a point with length_m, width_m and heading_deg, a line or a polygon.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: object_id, description: The object.}
    - {name: wind_farm_id, description: The farm that it belongs to.}
    - {name: kind, description: 'What it is, such as turbine, platform, pier or bridge.'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: diameter_m, description: 'Diameter of a round object [m].'}
    - {name: length_m, description: 'Length of a rectangle [m].'}
    - {name: width_m, description: 'Width of a rectangle [m].'}
    - {name: heading_deg, description: 'Bearing of a rectangle''s length [° true].'}
    - {name: clearance_m, description: 'Free height under a bridge span, which stops only higher ships [m].'}
    - {name: capacity_mj, description: 'The impact energy that it withstands [MJ].'}
    - {name: built_year, description: The first year in which it stood. The calibration counts it from then.}
    - {name: geometry, description: 'A line or a polygon, in place of a position and a size.'}
  - name: wind_farms
    description: One row per outline of a wind farm. Its turbines go in objects.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: wind_farm_id, description: The farm.}
    - {name: geometry, description: A polygon. Files may hold a closed line.}
  - name: hindcast
    description: One row per place and time of a weather record. A row may hold only wind or only waves.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: time, description: 'The time [UTC].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: wind_speed_m_s, description: 'Wind speed at 10 m [m/s].'}
    - {name: wind_from_deg, description: 'Where the wind comes from [° true].'}
    - {name: hs_m, description: 'Significant wave height [m].'}
    - {name: tm02_s, description: 'Mean zero-crossing period of the waves [s].'}
    - {name: tp_s, description: 'Peak period of the waves [s].'}
    - {name: wave_from_deg, description: 'Where the waves come from [° true].'}
  - name: wind_rose
    description: One row per wind sector and force. The probabilities sum to 1 within 1 %.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: direction_from_deg, description: 'Middle of the sector that the wind comes from [° true].'}
    - {name: beaufort, description: 'Wind force, with 0 for calms.'}
    - {name: probability, description: 'Share of the time [-].'}
    - {name: sector_width_deg, description: 'Empty means the least step between the table''s directions [°].'}
    - {name: wind_speed_m_s, description: 'Mean wind speed. Empty means that of the force [m/s].'}
    - {name: hs_m, description: 'Significant wave height [m].'}
    - {name: tp_s, description: 'Peak period of the waves [s].'}
  - name: currents
    description: One row per place and time of a record of currents.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: time, description: 'The time [UTC].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: u_east_m_s, description: 'The current towards the east [m/s].'}
    - {name: v_north_m_s, description: 'The current towards the north [m/s].'}
  - name: tide
    description: One row per step of the spring tide and of the neap tide. It has 26 rows.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: tide, description: spring or neap.}
    - {name: step, description: 'The step of the tidal cycle, from 1 to 13.'}
    - {name: u_east_m_s, description: 'The current towards the east [m/s].'}
    - {name: v_north_m_s, description: 'The current towards the north [m/s].'}
  - name: water_levels
    description: One row per place and time of a record of water levels.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: time, description: 'The time [UTC].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: level_m, description: 'Water level above the datum [m].'}
    - {name: datum, description: 'The level that it counts from, such as LAT.'}
  - name: shoals
    description: One row per shoal or depth contour. It stops the ships whose draught exceeds its depth.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: shoal_id, description: The shoal.}
    - {name: depth_m, description: 'Depth, positive down [m].'}
    - {name: geometry, description: A line or a polygon.}
  - name: bathymetry
    description: One row per node of a depth grid. A file may be a NetCDF, GeoTIFF or Esri ASCII grid, a table, or bare x y z.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: depth_m, description: 'Depth, positive down and negative on land [m].'}
    - {name: datum, description: 'The level that depths count from, such as LAT.'}
  - name: channels
    description: One row per segment of a channel. With a position, a segment takes its nearest gauge.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: channel_id, description: The channel.}
    - {name: segment, description: 'The segment''s number, in the order of sailing.'}
    - {name: length_m, description: 'The segment''s length [m].'}
    - {name: clearance_m, description: 'Under-keel clearance, with water level, draught and squat allowed for [m].'}
    - {name: depth_m, description: 'Depth below the datum [m].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: datum, description: 'The level that depths count from, such as LAT.'}
  - name: ship_response
    description: One row per ship, speed, clearance and wave height. It holds the spectral moments of the keel's vertical motion.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: ship_id, description: The ship.}
    - {name: speed_kn, description: 'Its speed [kn].'}
    - {name: clearance_m, description: 'Its under-keel clearance [m].'}
    - {name: m0_m2, description: 'Variance of the motion [m²].'}
    - {name: m2_m2_s2, description: 'Variance of its velocity [m²/s²].'}
    - {name: m4_m2_s4, description: 'Variance of its acceleration. No model uses it [m²/s⁴].'}
    - {name: hs_m, description: 'The significant wave height that the moments hold for [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
  - name: tugs
    description: One row per tug, or tug and wind force. A tug's row for one force goes before its row for all.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: tug_id, description: The tug.}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: speed_kn, description: 'Its speed to a ship adrift [kn].'}
    - {name: extra_time_h, description: 'The time to be warned, get under way and make a line fast [h].'}
    - {name: beaufort, description: The wind force that the row holds for. Empty means all.}
    - {name: max_size_class, description: The largest size class that it can hold. Empty means all.}
    - {name: max_size_class_off_route, description: The same for ships on no link. Empty means max_size_class.}
  - name: incidents
    description: One row per entry in a register of accidents. It keeps the register's own words.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: time, description: 'Empty where only the year is known [UTC].'}
    - {name: year, description: The year.}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: accident, description: The kind of accident.}
    - {name: detail, description: 'More about it, such as what was hit.'}
    - {name: place, description: 'The kind of place, such as a port or the open sea.'}
  - name: casualties
    description: One row per ship adrift whose path is to be forecast.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: casualty_id, description: The casualty.}
    - {name: time, description: 'When it starts to drift [UTC].'}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: height_m, description: 'Height from the keel [m].'}
    - {name: orientation, description: 'left or right: the side to which the waves push it. Anything else means both.'}
  - name: start_points
    description: One row per place from which the threat map lets ships drift.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: start_id, description: The start.}
    - {name: lon, description: 'Longitude [° east].'}
    - {name: lat, description: 'Latitude [° north].'}
  - name: drift_ships
    description: One row per ship that the threat map lets drift.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: ship_id, description: The ship.}
    - {name: length_m, description: 'Length overall [m].'}
    - {name: beam_m, description: 'Beam [m].'}
    - {name: draught_m, description: 'Draught [m].'}
    - {name: height_m, description: 'Height from the keel [m].'}
  - name: fairways
    description: One row per fairway, separation scheme or anchorage. Those over 100 km from the study's area are left out.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: geometry, description: A line or a polygon.}
  - name: coastline
    description: One row per stretch of coast or piece of land. Those over 100 km from the study's area are left out.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: geometry, description: A line or a polygon.}
  - name: barriers
    description: One row per barrier against ships adrift.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: barrier_id, description: The barrier.}
    - {name: stop_share, description: 'The share of the drifting ships that it stops, of those that cross it [-].'}
    - {name: geometry, description: A line.}
  - name: harbours
    description: One row per outline of a harbour. They take the place of those found from AIS. Those over 100 km from the study's area are left out.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: harbour_id, description: The harbour.}
    - {name: geometry, description: A polygon.}
  - name: set_aside
    description: One row per row that a reader left out.
    columns:
    - {name: file_id, description: 'The file, as in study.files.'}
    - {name: line, description: 'The line, row or feature of the file.'}
    - {name: reason, description: 'Why the row is set aside, as a code.'}
    - {name: detail, description: The fault and its remedy.}
