"""The spread of one drift, by hour and as GeoJSON features."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely.geometry import mapping

from searoom.udfs.drifting.leeway import from_deg_of
from searoom.udfs.runtime.types import Vectors
from searoom.udfs.trajectory.casualty import Forecast
from searoom.udfs.trajectory.paths import Paths, path_table

_HELD_SHARE = 0.9
_DRAWN_PATHS = 40


def _hourly_m(found: Forecast, hours: int) -> Vectors:
    """Where the ships are, by hour and ship."""
    per_hour = (found.paths.places_m.shape[1] - 1) // hours
    return found.paths.places_m[:, per_hour::per_hour].T


def _area(places_m: Vectors) -> tuple[Any, float]:
    """The hull of the ships nearest to their mean, and the radius that holds them."""
    apart_m = np.abs(places_m - places_m.mean())
    radius_m = np.quantile(apart_m, _HELD_SHARE)
    held_m = places_m[apart_m <= radius_m]
    return shapely.multipoints(np.column_stack([held_m.real, held_m.imag])).convex_hull.buffer(20, 2), radius_m


def _drawn(found: Forecast) -> Paths:
    every = max(len(found.paths.enters_farm) // _DRAWN_PATHS, 1)
    return Paths(found.paths.places_m[::every], found.paths.enters_farm[::every])


def _feature(shape: Any, **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": mapping(shapely.orient_polygons(shape))}


def spread_features(found: Forecast, hours: int) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """The table and the features that `DriftForecast` describes."""
    plane, hourly_m = found.plane, _hourly_m(found, hours)
    areas, radii_m = zip(*map(_area, hourly_m), strict=True)
    means_m = hourly_m.mean(axis=1)
    lon, lat = plane.to_lon_lat(means_m.real, means_m.imag)
    spread = {"hour": np.arange(hours) + 1, "lon": lon, "lat": lat, "distance_km": np.abs(means_m) / 1000}
    spread |= {"bearing_deg": from_deg_of(-means_m), "radius_km": np.array(radii_m) / 1000}

    def in_degrees(x_m: Any, y_m: Any) -> Any:
        its_lon, its_lat = plane.to_lon_lat(x_m, y_m)
        return np.unwrap(its_lon, period=360).round(5), its_lat.round(5)

    paths = path_table("ship", _drawn(found), plane)
    return pd.DataFrame(spread), [
        _feature(plane.unproject(shapely.Point(0, 0)), kind="start"),
        *(
            _feature(
                shapely.transform(area, in_degrees, interleaved=False), kind="spread", hour=hour, share=_HELD_SHARE
            )
            for hour, area in enumerate(areas, 1)
        ),
        *(
            _feature(shapely.from_wkb(line), kind="path", enters_farm=bool(enters))
            for line, enters in zip(paths["geometry"], paths["enters_farm"], strict=True)
        ),
    ]
