"""A made-up sea for the trajectory models, laid out in kilometres from one point."""

import numpy as np
import shapely

from searoom.flows.advice.drift_inputs import open_sea
from searoom.udfs.drifting.leeway import drift_velocity
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.trajectory.surroundings import Surroundings
from searoom.udfs.trajectory.threat import threat_tables

PLANE = Plane(3.0, 53.0)
SHIP = {"length_m": 200.0, "beam_m": 30.0, "draught_m": 10.0, "height_m": 25.0}
WEST_WIND = {"wind_speed_m_s": 15.0, "wind_from_deg": 270.0, "hs_m": 0.0, "tm02_s": 0.0, "wave_from_deg": 270.0}
SPEED_M_S = float(drift_velocity(**SHIP, **WEST_WIND, orientation="left")[0])
OPEN_SEA = open_sea()


def table(*rows):
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    return {
        name: np.array(one, object if isinstance(one[0], str | bytes | None) else None) for name, one in columns.items()
    }


def shape(km, plane=PLANE):
    return plane.unproject(shapely.segmentize(shapely.transform(km, lambda at: at * 1000), 5000)).wkb


def position(x_km, y_km, plane=PLANE):
    return dict(zip(("lon", "lat"), map(float, plane.to_lon_lat(x_km * 1000, y_km * 1000)), strict=True))


def farm(km, name="farm", plane=PLANE):
    return {"wind_farm_id": name, **position(*km.centroid.coords[0], plane), "geometry": shape(km, plane)}


def line(kind, km, depth_m=np.nan, stop_share=1.0):
    return {"kind": kind, "line_id": kind, "depth_m": depth_m, "stop_share": stop_share, "geometry": shape(km)}


def cycle(station_id, x_km, flow_m_s):
    steps = np.broadcast_to(np.asarray(flow_m_s, complex), 13)
    place = {"station_id": station_id, "start_no": 0, **position(x_km, 0), "is_tidal": True}
    return [{**place, "u_east_m_s": flow.real, "v_north_m_s": flow.imag} for flow in steps]


def entered(farms, *, lines=(), cycles=(), weather=WEST_WIND, plane=PLANE, **settings):
    """From the origin: the chance of having entered any farm by each hour, and its standard error."""
    model = OPEN_SEA.model.with_settings(**settings)
    found = threat_tables(
        starts=table({"start_id": "s", **position(0, 0, plane)}),
        ships=table({"ship_id": "ship", **SHIP}),
        surroundings=Surroundings(table(*farms), table(*lines) if lines else OPEN_SEA.surroundings.lines),
        scenarios=table({"station_id": "w", **position(0, 0, plane), "probability": 1.0, **weather}),
        cycles=table(*cycles) if cycles else OPEN_SEA.forcing.cycles,
        model=model,
    )["probabilities"]
    is_any, by_hour = np.equal(found["wind_farm_id"], None), np.zeros((2, model.trajectory["hours"]))
    by_hour[:, found["hour"][is_any] - 1] = found["probability"][is_any], np.sqrt(found["variance"][is_any])
    return by_hour
