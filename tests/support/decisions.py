"""A small made-up sea for decisions: a lane between two farms, and a bypass round the western one."""

import numpy as np
import pandas as pd
import pyproj

from support.studies import write_study, write_table

GEOD = pyproj.Geod(ellps="WGS84")
TWO_M_S_IN_KN = 2 * 3600 / 1852


def link(link_id, start, end):
    return {"link_id": link_id, "from_lon": start[0], "from_lat": start[1], "to_lon": end[0], "to_lat": end[1]}


def links(north=(3.0, 54.2)):
    south, west = (3.0, 53.8), (2.75, 54.0)
    return [link("main", south, north), link("bypass south", south, west), link("bypass north", west, north)]


def flows(link_id, ships_per_year=1000):
    """Both ways: coasters of 5,000 t, and large tankers."""
    lane = {"link_id": link_id, "ships_per_year": ships_per_year, "offset_mean_m": 300, "offset_sd_m": 400}
    coaster = {"ship_type": "general_cargo", "size_class": 4, "speed_kn": 11, "length_m": 100, "beam_m": 15}
    # Sea water, and the block coefficient of the type.
    coaster |= {"draught_m": 5000 / (1.024 * 0.71 * 100 * 15), "wind_area_m2": 700}
    tanker = {
        "ship_type": "crude_tanker",
        "size_class": 7,
        "speed_kn": 14,
        "length_m": 250,
        "beam_m": 44,
        "draught_m": 15,
    }
    return [lane | ship | {"direction": way} for ship in (coaster, tanker) for way in ("forward", "reverse")]


def objects(farms=("East", "West")):
    places = {"East": [(3.04, 53.9), (3.05, 54.0), (3.07, 54.1)], "West": [(2.93, 53.97), (2.92, 54.03)]}
    return [
        {"object_id": f"{farm} {number}", "wind_farm_id": farm, "lon": lon, "lat": lat, "diameter_m": 8}
        | {"capacity_mj": 12 if farm == "East" else None}
        for farm in farms
        for number, (lon, lat) in enumerate(places[farm])
    ]


def tables():
    winds = [(from_deg, force) for from_deg in range(0, 360, 30) for force in (3, 6, 8)]
    weights = np.array([(3 if from_deg in (240, 270) else 1) / force for from_deg, force in winds])
    return {
        "links": links(),
        "traffic": flows("main") + flows("bypass south", 200) + flows("bypass north", 200),
        "objects": objects(),
        "wind_rose": pd.DataFrame(winds, columns=["direction_from_deg", "beaufort"]).assign(
            probability=weights / weights.sum()
        ),
        "tugs": [{"tug_id": "harbour", "lon": 3.6, "lat": 54.0, "speed_kn": 12, "extra_time_h": 1.5}],
    }


def ais(on_main, off_route):
    """So many equal ships that sail the whole of `main`, and so many that cross the sea north of the farms."""
    share, rows = np.linspace(0, 1, 61), []
    for ship in range(on_main + off_route):
        lon, lat = (3.002 + 0.001 * ship, 53.8 + 0.4 * share) if ship < on_main else (3.06 + 0.3 * share, 54.115)
        time = pd.Timestamp("2024-05-01 21:00") + pd.to_timedelta(2 * ship + 1.9 * share, "h").round("s")
        track = {"mmsi": 244000001 + ship, "time": time, "lon": lon, "lat": lat, "length_m": 120}
        rows.append(pd.DataFrame(track | {"ship_type": "general_cargo"}))
    return pd.concat(rows)


def write_decision_study(folder, changed_tables=(), files=(), **keys):
    for name, rows in dict(files).items():
        write_table(folder / f"{name}.csv", rows)
    return write_study(folder, tables() | dict(changed_tables), **keys)
