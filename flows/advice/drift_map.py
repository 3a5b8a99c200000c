"""The spread of one drift, as GeoJSON features and as a page with a drawn map."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely.geometry import mapping

from searoom.udfs.drifting.leeway import from_deg_of
from searoom.udfs.runtime.types import Vectors
from searoom.udfs.trajectory.casualty import Forecast
from searoom.udfs.trajectory.paths import Paths, path_table
from searoom.udfs.trajectory.scene import Surroundings, edges_of, in_plane

_HELD_SHARE = 0.9
_DRAWN_PATHS = 40
_SIDE_PX = 800
_COLOURS = {"shore": "#5b4a2f", "shoal": "#c9b98f", "barrier": "#7b3294", "farm": "#1b7837"}


def _hourly_m(found: Forecast, hours: int) -> Vectors:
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


def map_page(title: str, found: Forecast, surroundings: Surroundings, hours: int, notes: list[str]) -> str:
    places_m = found.paths.places_m
    low_m, high_m = (complex(pick(places_m.real), pick(places_m.imag)) for pick in (np.min, np.max))
    middle_m, side_m = (low_m + high_m) / 2, 1.4 * max((high_m - low_m).real, (high_m - low_m).imag, 5000)

    def pixels(at_m: Any) -> Any:
        return (np.conj(at_m - middle_m) / side_m + 0.5 + 0.5j) * _SIDE_PX

    def strokes(lines_m: Any, style: str) -> str:
        data = "".join("M" + "L".join(f"{at.real:.1f} {at.imag:.1f}" for at in pixels(line)) for line in lines_m)
        return f'<path d="{data}" {style}/>' if data else ""

    parts = []
    for kind, colour in _COLOURS.items():
        lines = surroundings.lines["geometry"][surroundings.lines["kind"] == kind]
        ends_deg = edges_of(surroundings.outlines if kind == "farm" else shapely.from_wkb(lines), 0.02).ends_deg
        ends_m = in_plane(found.plane, ends_deg[..., 0], ends_deg[..., 1])
        parts.append(strokes(ends_m[np.abs(ends_m[:, 0] - middle_m) < side_m], f'stroke="{colour}" stroke-width="2"'))
    if surroundings.objects:
        objects_m = in_plane(found.plane, surroundings.objects["lon"], surroundings.objects["lat"])
        dots = f'stroke="{_COLOURS["farm"]}" stroke-width="5" stroke-linecap="round"'
        parts.append(strokes(np.column_stack([objects_m, objects_m]), dots))
    parts.append(strokes(_drawn(found).places_m, 'stroke="#2166ac" stroke-opacity=".25"'))
    labels = [(complex(0), "start")]
    for hour, at_m in enumerate(_hourly_m(found, hours), 1):
        ring_m = shapely.get_coordinates(_area(at_m)[0]) @ [1, 1j]
        parts.append(strokes([ring_m], 'stroke="#d6604d" fill="#d6604d" fill-opacity=".08"'))
        labels.append((at_m.mean(), f"{hour} h"))
    labels += [
        (complex(*in_plane(found.plane, np.array([lon]), np.array([lat]))), name)
        for lon, lat, name in zip(
            *(surroundings.farms.get(key, ()) for key in ("lon", "lat", "wind_farm_id")), strict=True
        )
    ]
    parts += [
        f'<text x="{pixels(at_m).real:.0f}" y="{pixels(at_m).imag:.0f}" fill="#111" text-anchor="middle">'
        f"{escape(text)}</text>"
        for at_m, text in labels
    ]
    bar_km = max(round(side_m / 5000), 1)
    parts.append(f'<path d="M20 780h{bar_km * 1000 / side_m * _SIDE_PX:.0f}" stroke="#111" stroke-width="3"/>')
    parts.append(f'<text x="20" y="772" fill="#111">{bar_km} km</text>')
    legend = (
        f"North is up. The red areas hold {_HELD_SHARE:.0%} of the ships at each hour, and the blue lines are "
        "some of their paths. Farms and objects are green, the coast brown, shoals sandy and barriers purple."
    )
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title>"
        f'<body style="font:15px system-ui,sans-serif;max-width:{_SIDE_PX}px;margin:1em auto">'
        f'<h1 style="font-size:1.3em">{escape(title)}</h1>'
        f'<svg viewBox="0 0 {_SIDE_PX} {_SIDE_PX}" role="img" aria-label="Map of the drift" fill="none" '
        f'style="background:#eef5fa">{"".join(parts)}</svg>'
        f"{''.join(f'<p>{escape(text)}</p>' for text in (legend, *notes))}</body></html>"
    )
