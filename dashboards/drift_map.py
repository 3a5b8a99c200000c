"""The map of one forecast drift, as a page of its own.

It is SVG and not a Plotly figure like the report's maps, so that it is small enough to send to a ship or a tug, and
shows without scripts.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from searoom.dashboards.figures import style
from searoom.dashboards.figures.frame import Frame, graticule
from searoom.dashboards.markup import templates

_SIDE_PX = 800
_LABEL_GAP_PX = 26
_TICK_NAME_PX = 56
_LAND, _SHORE, _SHOAL = "#e9e4d8", "#857c63", "#c9b98f"


class Layers(NamedTuple):
    """What lies round the drift, as WKB in degrees."""

    shore: Sequence[bytes]
    shoals: Sequence[bytes]
    barriers: Sequence[bytes]
    farms: Mapping[str, bytes]
    objects: Sequence[bytes]


class _Layer(NamedTuple):
    name: str
    lines: list[list[list[float]]]
    """By line and point: x and y in pixels."""
    colour: str
    width_px: float
    opacity: float
    fill: str


class _Label(NamedTuple):
    text: str
    x_px: float
    y_px: float


@dataclass(frozen=True)
class _Canvas:
    frame: Frame

    def pixels(self, lon: ArrayLike, lat: ArrayLike) -> NDArray[np.float64]:
        """x and y along the last axis. `lon` is on the frame's side of the antimeridian."""
        frame = self.frame
        x = (np.asarray(lon, float) - frame.west) / (frame.east - frame.west)
        y = (frame.north - np.asarray(lat, float)) / (frame.north - frame.south)
        return (np.stack(np.broadcast_arrays(x, y), axis=-1) * _SIDE_PX).round(1)

    def layer(
        self, name: str, wkb: Sequence[bytes], colour: str, width_px: float, *, opacity: float = 1, fill: str = "none"
    ) -> _Layer:
        points = self.pixels(*self.frame.outline(self.frame.shapes(wkb)))
        lines = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
        drawn = [line[~np.isnan(line[:, 0])].tolist() for line in lines if len(line)]
        return _Layer(name, drawn, colour, width_px, opacity, fill)

    def middles(self, wkb: Sequence[bytes]) -> NDArray[np.float64]:
        centres = shapely.centroid(self.frame.shapes(wkb))
        return self.pixels(shapely.get_x(centres), shapely.get_y(centres))

    def labels(self, named: Mapping[str, bytes]) -> list[_Label]:
        """Earlier names go first, and one that is out of view or would cover another is left out."""
        placed: list[_Label] = []
        for text, (x_px, y_px) in zip(named, self.middles(list(named.values())), strict=True):
            is_clear = all(np.hypot(x_px - other.x_px, 2 * (y_px - other.y_px)) > _LABEL_GAP_PX for other in placed)
            if is_clear and _is_in_view(x_px, y_px):
                placed.append(_Label(text, x_px, y_px))
        return placed

    def ticks(self) -> tuple[list[tuple[float, str]], list[tuple[float, str]]]:
        """Where the meridians and the parallels lie, with their names. Those at an edge have no room for one."""
        frame = self.frame
        lon, lon_names = graticule(frame.west, frame.east, "EW", 6)
        lat, lat_names = graticule(frame.south, frame.north, "NS", 6)
        meridians = zip(self.pixels(lon, 0)[:, 0], lon_names, strict=True)
        parallels = zip(self.pixels(0, lat)[:, 1], lat_names, strict=True)
        return (
            [(x_px, name) for x_px, name in meridians if _is_in_view(x_px, x_px + _TICK_NAME_PX)],
            [(y_px, name) for y_px, name in parallels if _is_in_view(y_px, y_px - _TICK_NAME_PX)],
        )


def _is_in_view(*places_px: float) -> bool:
    return all(0 <= place_px <= _SIDE_PX for place_px in places_px)


def drift_page(title: str, features: Sequence[Mapping[str, Any]], around: Layers, notes: Sequence[str]) -> str:
    """HTML that needs no network. `features` are the forecast's GeoJSON: its start, spread by hour and paths."""
    (start,), spreads, paths = (list(_shapes(features, kind)) for kind in ("start", "spread", "path"))
    frame = Frame.around([start, *spreads, *paths], margin=0.2, least_km=7)
    side_km = max(frame.width_km, frame.height_km)
    canvas = _Canvas(frame.grown(side_km, side_km))

    share = next(one["properties"]["share"] for one in features if one["properties"]["kind"] == "spread")
    land = [wkb for wkb in around.shore if shapely.get_dimensions(shapely.from_wkb(wkb)) == 2]
    layers = [
        canvas.layer("Shoal", around.shoals, _SHOAL, 1.2),
        canvas.layer("", land, "none", 0, fill=_LAND),
        canvas.layer("Coast", around.shore, _SHORE, 1.5),
        canvas.layer("Wind farm", list(around.farms.values()), style.INK, 1.2),
        canvas.layer("Barrier", around.barriers, style.GREEN, 3),
        canvas.layer("Sample paths", paths, style.BLUE, 1, opacity=0.25),
        canvas.layer(f"Holds {share:.0%} of the ships at each hour", spreads, style.VERMILION, 1.2),
    ]
    hours = {f"{hour} h": area for hour, area in enumerate(spreads, 1)}
    meridians, parallels = canvas.ticks()
    page = templates().get_template("drift_map.html")
    return page.render(
        title=title,
        notes=notes,
        style=style,
        side_px=_SIDE_PX,
        layers=[layer for layer in layers if layer.lines],
        objects=[place for place in canvas.middles(around.objects).tolist() if _is_in_view(*place)],
        labels=canvas.labels({"start": start, **hours}) + canvas.labels(around.farms),
        meridians=meridians,
        parallels=parallels,
        scale_km=canvas.frame.scale_km(),
        px_per_km=_SIDE_PX / canvas.frame.width_km,
    )


def _shapes(features: Sequence[Mapping[str, Any]], kind: str) -> Iterator[bytes]:
    return (shapely.geometry.shape(one["geometry"]).wkb for one in features if one["properties"]["kind"] == kind)
