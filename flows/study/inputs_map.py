"""One picture of where all of a study's inputs lie, as SVG, which needs no library to draw or to open."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path

import numpy as np
import shapely

from searoom.flows.errors import InputError
from searoom.flows.inputs import INPUTS
from searoom.flows.plausibility.files import File, Inputs, evenly
from searoom.flows.plausibility.places import Plane, shapes_of
from searoom.flows.run.single_files import require_unedited, write_with_receipt
from searoom.flows.study.loader import Study

MAP_FILE = "inputs_map.svg"
_MARK = "<!-- Written by searoom check, which replaces it. -->"
_SIDE_PX, _MARGIN_PX, _TOP_PX, _LEGEND_PX = 720, 60, 84, 330
_CELL_PX = 4
_MOST_POINTS = 3000
_MOST_NAMED = 4
_DEPTH_COLOURS = ((0, "#e6dcc3", "land"), (10, "#a9cfe8", "under 10 m"), (20, "#cfe5f3", "10 to 20 m"),
                  (math.inf, "#eaf4fb", "deeper"))  # fmt: skip
# From the bottom up: the colour, and the radius of a point [px].
_STYLES = {
    "coastline": ("#8a7d5c", 0), "shoals": ("#3f8fc4", 0), "fairways": ("#b565b0", 0), "incidents": ("#8c6d1f", 1.8),
    "start_points": ("#7f8c8d", 2), "wind_farms": ("#1b8a5a", 0), "links": ("#1f3a93", 0), "barriers": ("#000000", 0),
    "hindcast": ("#e67e22", 5), "currents": ("#0097a7", 4), "water_levels": ("#7e57c2", 3), "channels": ("#5d4037", 3),
    "tugs": ("#c9a400", 5), "casualties": ("#e0409a", 5), "objects": ("#d62728", 2.2),
}  # fmt: skip
_AIS_COLOUR = "#444444"
_SITE = ("objects", "wind_farms", "links", "casualties", "start_points", "channels", "barriers")


@dataclass(frozen=True)
class _View:
    """A square of the plane."""

    plane: Plane
    west_km: float
    south_km: float
    side_km: float

    @classmethod
    def around(cls, plane: Plane, boxes: list[shapely.Polygon]) -> "_View":
        west, south, east, north = shapely.total_bounds(boxes)
        side_km = 1.12 * max(east - west, north - south, 2)
        return cls(plane, (west + east - side_km) / 2, (south + north - side_km) / 2, side_km)

    def pixels(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x_km, y_km = self.plane.xy(lon, lat)
        scale = _SIDE_PX / self.side_km
        return (x_km - self.west_km) * scale, _SIDE_PX - (y_km - self.south_km) * scale

    def cells(self, lon: np.ndarray, lat: np.ndarray, cell_px: float) -> tuple[np.ndarray, np.ndarray]:
        """Which positions are in view, and the cell of each of those, as column + i row."""
        x, y = self.pixels(lon, lat)
        is_seen = (x >= 0) & (x < _SIDE_PX) & (y >= 0) & (y < _SIDE_PX)
        return is_seen, x[is_seen] // cell_px + 1j * (y[is_seen] // cell_px)


def _escaped(words: str) -> str:
    return escape("".join(letter if letter.isprintable() else " " for letter in words))


def _text(x: float, y: float, words: str, extra: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {extra}>{_escaped(words)}</text>'


def _squares(x: np.ndarray, y: np.ndarray, width: float, height: float, paint: str) -> str:
    steps = "".join(
        f"M{left:.1f} {top:.1f}h{width:.1f}v{height:.1f}h-{width:.1f}z" for left, top in zip(x, y, strict=True)
    )
    return f'<path d="{steps}" {paint}/>'


def _depths(file: File, view: _View) -> Iterator[str]:
    lon, lat, depths_m = file.sample("lon", "lat", "depth_m").values()
    x, y = view.pixels(lon, lat)
    # A coarse grid's nodes are drawn as large as their spacing.
    steps = [np.median(np.diff(np.unique(axis.round(2)))) if np.ptp(axis) > 0.1 else 0 for axis in (x, y)]
    scattered = np.sqrt(np.ptp(x) * np.ptp(y) / len(x))
    width, height = (max(float(step), _CELL_PX, scattered * (min(steps) < scattered / 3)) for step in steps)
    is_seen = (x > -width) & (x < _SIDE_PX + width) & (y > -height) & (y < _SIDE_PX + height)
    cells = ((x - x.min()) / width).round() + 1j * ((y - y.min()) / height).round()
    cells, first = np.unique(cells[is_seen], return_index=True)
    bands = np.searchsorted([depth_m for depth_m, _, _ in _DEPTH_COLOURS], depths_m[is_seen][first])
    for band, (_, colour, _) in enumerate(_DEPTH_COLOURS):
        own = cells[bands == band]
        left, top = x.min() + (own.real - 0.5) * width, y.min() + (own.imag - 0.5) * height
        yield _squares(left, top, width + 0.3, height + 0.3, f'fill="{colour}"')


def _ais(inputs: Inputs, view: _View) -> Iterator[str]:
    lon, lat = inputs.sample("ais", "lon", "lat").values()
    cells, counts = np.unique(view.cells(lon, lat, 2)[1], return_counts=True)
    shades = np.minimum(np.log2(counts).astype(int), 3)
    for shade in np.unique(shades):
        own = cells[shades == shade] * 2
        yield _squares(own.real, own.imag, 2, 2, f'fill="{_AIS_COLOUR}" opacity="{0.3 + 0.2 * shade:.1f}"')


def _outline(shape: shapely.Geometry) -> str:
    rings = shapely.get_rings(shape) if shape.geom_type == "Polygon" else [shape]
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in ring.coords) for ring in rings)


def _layer(file: File, view: _View) -> Iterator[str]:
    colour, radius = _STYLES[file.source.input]
    shapes = shapes_of(file) if radius or file.source.input == "links" else view.plane.near(shapes_of(file))
    shapes = shapely.transform(shapes[shapely.get_num_coordinates(shapes) > 0], view.pixels, interleaved=False)
    if not radius:
        shapes = shapes[shapely.intersects(shapely.envelope(shapes), shapely.box(0, 0, _SIDE_PX, _SIDE_PX))]
    # What is too small to see is drawn as a dot.
    west, south, east, north = shapely.bounds(shapes).T
    is_dot = np.hypot(east - west, north - south) < 2
    dots = np.unique((west[is_dot] + 1j * south[is_dot]).round(1))
    dots = dots[(abs(dots.real - _SIDE_PX / 2) < _SIDE_PX / 2) & (abs(dots.imag - _SIDE_PX / 2) < _SIDE_PX / 2)]
    yield f'<g stroke="{colour}" fill="{colour}"><title>{_escaped(file.label)}</title>'
    if len(dots):
        steps = "".join(f"M{dot.real:.1f} {dot.imag:.1f}h0" for dot in dots[evenly(len(dots), _MOST_POINTS)])
        width = 2 * (radius or 0.8) if len(dots) < 200 else min(2 * radius or 1.6, 3)
        yield f'<path d="{steps}" stroke-width="{width}" stroke-linecap="round"/>'
    parts = shapely.orient_polygons(shapely.get_parts(shapely.get_parts(shapely.simplify(shapes[~is_dot], 0.4))))
    for dimension, paint in ((2, 'fill-opacity="0.22"'), (1, 'fill="none" stroke-width="1.6"')):
        if steps := "".join(
            map(_outline, parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)])
        ):
            yield f'<path d="{steps}" {paint}/>'
    yield "</g>"


def _round_step(least: float) -> float:
    return min(step for digit in (1, 2, 5, 10) if (step := digit * 10 ** math.floor(math.log10(least))) >= least)


def _graticule(view: _View) -> Iterator[str]:
    plane = view.plane
    west, south = plane.lon + view.west_km / plane.km_per_degree_east, plane.lon_lat(0, view.south_km)[1]
    spans = view.side_km / plane.km_per_degree_east, plane.lon_lat(0, view.south_km + view.side_km)[1] - south
    for start, span, is_lon in ((west, spans[0], True), (south, spans[1], False)):
        step = _round_step(span / 7)
        for degrees in np.arange(math.ceil(start / step), (start + span) / step) * step:
            at, named = (degrees - start) / span * _SIDE_PX, (degrees + 180) % 360 - 180 if is_lon else degrees
            label = f"{abs(round(named, 6)):g}°{('NS', 'EW')[is_lon][bool(named < 0)]}"
            if is_lon:
                yield f'<path d="M{at:.1f} 0v{_SIDE_PX}" stroke="#0002"/>'
                yield _text(at, _SIDE_PX + 16, label, 'text-anchor="middle"')
            elif abs(degrees) <= 90:
                yield f'<path d="M0 {_SIDE_PX - at:.1f}h{_SIDE_PX}" stroke="#0002"/>'
                yield _text(-5, _SIDE_PX - at + 4, label, 'text-anchor="end"')
    bar_km = _round_step(view.side_km / 10)
    yield f'<path d="M14 {_SIDE_PX - 14}h{bar_km / view.side_km * _SIDE_PX:.1f}" stroke="#000" stroke-width="3"/>'
    yield _text(14, _SIDE_PX - 22, f"{bar_km:g} km")


def _panel(inputs: Inputs, view: _View, top_px: int, title: str) -> Iterator[str]:
    yield f'<g transform="translate({_MARGIN_PX} {top_px})">{_text(0, -8, title)}'
    yield f'<svg width="{_SIDE_PX}" height="{_SIDE_PX}">'
    for file in inputs.files("bathymetry"):
        yield from _depths(file, view)
    if inputs.files("ais"):
        yield from _ais(inputs, view)
    for name in _STYLES:
        files = inputs.files(name)
        # A record often comes in many files of one place.
        for file in {str(one.report.extent): one for one in files}.values() if INPUTS[name].is_from_station else files:
            yield from _layer(file, view)
    if inputs.study.area:
        west, _, east, north = np.array(view.plane.box(inputs.study.area).bounds)
        south, scale = view.plane.box(inputs.study.area).bounds[1], _SIDE_PX / view.side_km
        corner = np.array([west - view.west_km]) * scale, _SIDE_PX - np.array([north - view.south_km]) * scale
        paint = 'fill="none" stroke="#000" stroke-dasharray="7 4"'
        yield _squares(*corner, (east - west) * scale, (north - south) * scale, paint)
    yield f'</svg><rect width="{_SIDE_PX}" height="{_SIDE_PX}" fill="none" stroke="#666"/>'
    yield from _graticule(view)
    yield "</g>"


def _legend(inputs: Inputs) -> list[str]:
    entries: list[tuple[str, str, list[File]]] = [("none", "area (dashed)", [])] * bool(inputs.study.area)
    colours = {name: colour for name, (colour, _) in reversed(_STYLES.items())} | {"ais": _AIS_COLOUR}
    entries += [(colour, name, inputs.files(name)) for name, colour in colours.items() if inputs.files(name)]
    if grids := inputs.files("bathymetry"):
        entries += [
            (colour, f"bathymetry: {words}", grids * math.isinf(to_m)) for to_m, colour, words in _DEPTH_COLOURS
        ]
    left, top, parts = 2 * _MARGIN_PX + _SIDE_PX - 36, _TOP_PX, []
    for colour, name, files in entries:
        parts.append(f'<rect x="{left}" y="{top}" width="12" height="12" fill="{colour}" stroke="#666"/>')
        parts.append(_text(left + 18, top + 11, name + " (a sample)" * (name == "ais"), 'font-weight="bold"'))
        labels = list(dict.fromkeys(file.label.rpartition("/")[2][-42:] for file in files))
        for label in labels if len(labels) <= _MOST_NAMED else [labels[0], f"and {len(labels) - 1} more"]:
            top += 15
            parts.append(_text(left + 18, top + 11, label, 'fill="#555"'))
        top += 21
    return parts


def draw_inputs(study: Study, files: list[File]) -> str | None:
    """The files of all variants. Where something lies far off, a second panel shows the site. None with no places."""
    by_input: dict[str, list[File]] = {}
    for file in files:
        by_input.setdefault(file.source.input, []).extend([file] * bool(file.report.extent))
    inputs = Inputs(study, study.base, by_input)
    # Coasts, fairways and registers may cover a whole sea, and are drawn only where the rest is.
    placed = inputs.files(*_SITE, "ais", "bathymetry", "shoals", "hindcast", "currents", "water_levels", "tugs")
    extents = [(file.source.input, box) for file in placed or inputs.files(*by_input) if (box := file.report.extent)]
    extents = [("area", study.area), *extents] if study.area else extents
    if not extents:
        return None
    plane = Plane.at(extents[0][1])
    whole = _View.around(plane, [plane.box(box) for _, box in extents])
    focus = [box for name, box in extents if name == "area"] or [box for name, box in extents if name in _SITE]
    site = _View.around(plane, list(map(plane.box, focus))) if focus else whole
    views = {"The site": site, "All inputs": whole} if whole.side_km > 2 * site.side_km else {"": whole}
    width, step = 2 * _MARGIN_PX + _SIDE_PX + _LEGEND_PX - 36, _SIDE_PX + _MARGIN_PX
    height = _TOP_PX + len(views) * step
    parts = [
        _MARK,
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/>',
        _text(_MARGIN_PX, 32, f"{study.name}: the inputs as they were read", 'font-size="18" font-weight="bold"'),
        _text(_MARGIN_PX, 52, study.made_up or "", 'fill="#a00"'),
    ]
    for at, (title, view) in enumerate(views.items()):
        parts += _panel(inputs, view, _TOP_PX + at * step, title)
    return "\n".join([*parts, *_legend(inputs), "</svg>\n"])


def write_map(picture: str, path: Path) -> str:
    """Write the picture, unless another's file is in the way. Returns what to tell the user."""
    try:
        if path.is_symlink() or path.exists():
            with path.open("rb") as file:
                if path.is_symlink() or file.read(len(_MARK)) != _MARK.encode():
                    return f"No map of the inputs was written: {path} is not Searoom's. Move it, or pass another --out."
            require_unedited(path, "Move it, or pass another --out.")
        path.parent.mkdir(parents=True, exist_ok=True)
        write_with_receipt(path, picture)
    except InputError as error:
        return f"No map of the inputs was written: {error}"
    except OSError as error:
        return f"No map of the inputs was written to {path} ({error.strerror}). Pass another --out."
    return f"Look at the map of the inputs: {path}"
