"""Maps, drawn on plain axes so that they need no tiles and no network."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from searoom.dashboards.blocks import Figure
from searoom.dashboards.figures import style
from searoom.dashboards.figures.frame import Frame, graticule

_SEA, _LABEL_BACK = "#fbfdfe", "rgba(255,255,255,0.88)"
_LEGEND_PX, _TICKS_PX = 180, 62
_LETTER_PX = 6.4
_MOST_CELLS = 20_000
_TOUCHING_DEG = 1e-5
_BORDER: dict[str, Any] = {
    "showline": True,
    "mirror": True,
    "linecolor": style.MUTED,
    "fixedrange": False,
    "automargin": False,
    "tickfont": {"size": 10, "color": style.MUTED},
    "ticks": "outside",
    "ticklen": 3,
    "tickangle": 0,
}
Shapes = Iterable[bytes | None]


class Map:
    """Layers lie in the order in which they are added. The scales of colour head the legend."""

    def __init__(
        self, frame: Frame, *, is_half: bool = False, has_legend: bool = False, most_height_px: int = 600
    ) -> None:
        """A half-width map has no legend unless it asks for one, which then lies below it."""
        self._is_half, self._is_legend_below = is_half, is_half and has_legend
        self._width_px = style.HALF_WIDTH_PX - _TICKS_PX if is_half else style.FULL_WIDTH_PX - _TICKS_PX - _LEGEND_PX
        most_px = min(most_height_px, 340) if is_half else most_height_px
        self._height_px = float(np.clip(self._width_px * frame.height_km / frame.width_km, 340, most_px))
        km_per_px = max(frame.width_km / self._width_px, frame.height_km / self._height_px)
        self.frame = frame.grown(km_per_px * self._width_px, km_per_px * self._height_px)
        self._px_per_lat = self._height_px / (self.frame.north - self.frame.south)
        self.px_per_km = 1 / km_per_px
        self._traces: list[dict[str, Any]] = []
        self._labels: list[dict[str, Any]] = []

    def lines(self, name: str, wkb: Shapes, colour: str, width: float = 1, dash: str = "solid", fill: str = "") -> None:
        """Lines and outlines. With `fill`, polygons are filled."""
        filled, unfilled = _outlines(self.frame, tuple(wkb), bool(fill))
        line = {"color": colour, "width": width, "dash": dash}
        is_named = self._outline(name, *filled, line=line, fill="toself", fillcolor=fill)
        self._outline("" if is_named else name, *unfilled, line=line)

    def markers(self, name: str, wkb: Shapes, hover: Sequence[str] = (), **marker: Any) -> None:
        x, y = self._places(wkb)
        if x.size:
            hovering = {"hovertext": list(hover), "hoverinfo": "text"} if hover else {}
            self._add(name, mode="markers", x=x, y=y, marker=marker, **hovering)

    def labels(self, names: Sequence[str], wkb: Shapes, *, is_above: bool = False) -> None:
        """On lines, or above shapes. Earlier names go first, and one that finds no room is left out."""
        frame = self.frame
        view, gap_lat = shapely.box(frame.west, frame.south, frame.east, frame.north), 14 / self._px_per_lat
        font: dict[str, float] = {"size": 11, "weight": 600} if is_above else {"size": 10.5}
        wholes = shapely.make_valid(frame.shapes(wkb))
        for name, whole, shape in zip(names, wholes, shapely.intersection(wholes, view), strict=True):
            # The name of a farm that is mostly out of view would seem to be its neighbour's.
            if shape is None or shape.is_empty or shape.area < whole.area / 2:
                continue
            if is_above or shape.geom_type not in ("LineString", "MultiLineString"):
                places = [(shape.centroid.x, shape.bounds[3] + gap_lat), (shape.centroid.x, shape.bounds[1] - gap_lat)]
            else:
                places = [shape.interpolate(share, normalized=True).coords[0] for share in (0.68, 0.4)]
            words = style.text(name, 24)
            for x, y in [place for place in places if self._has_room(*place, words)][:1]:
                look = {"showarrow": False, "font": font, "bgcolor": _LABEL_BACK, "borderpad": 0}
                self._labels.append({"x": x, "y": y, "text": words, **look})

    def _has_room(self, x: float, y: float, words: str) -> bool:
        frame = self.frame
        letter_lon, line_lat = _LETTER_PX * self.frame.stretch / self._px_per_lat, 16 / self._px_per_lat
        half_lon = len(words) * letter_lon / 2
        is_inside = frame.west + half_lon < x < frame.east - half_lon and frame.south < y < frame.north - line_lat / 2
        is_on_scale = x < frame.west + 0.35 * (frame.east - frame.west) and y < frame.south + 3.5 * line_lat
        is_on_other = any(
            abs(x - other["x"]) < half_lon + len(other["text"]) * letter_lon / 2 and abs(y - other["y"]) < line_lat
            for other in self._labels
        )
        return is_inside and not is_on_scale and not is_on_other

    def rings(self, name: str, wkb: Shapes, distances_km: Sequence[float]) -> None:
        rings = self.frame.surroundings(self.frame.shapes(wkb), distances_km)
        self._path(name, rings, line={"color": style.BLUE, "width": 0.8, "dash": "4px,3px"})

    def graded_cells(self, title: str, wkb: Shapes, values: ArrayLike, classes: style.Classes, none: str = "") -> None:
        """Cells of the grid. Those of value zero are left out, or have the colour `none`."""
        boxes = shapely.bounds(self.frame.shapes(wkb)).reshape(-1, 4)
        boxes, amounts = _coarsened(boxes, np.asarray(values, float), self.frame)
        for members, colour, legend in _by_class(title, amounts, classes, none):
            west, south, east, north = _joined_in_rows(boxes[members]).T
            gap = np.full(west.shape, np.nan)
            x = np.column_stack([west, east, east, west, west, gap]).astype(np.float32).ravel()
            y = np.column_stack([south, south, north, north, south, gap]).astype(np.float32).ravel()
            # With lines, Plotly would make an element of each box.
            self._add(mode="none", x=x, y=y, fill="toself", fillcolor=colour, **legend)

    def graded_areas(
        self, wkb: Shapes, values: ArrayLike, classes: style.Classes, title: str = "", *, has_edges: bool = True
    ) -> None:
        shapes = self.frame.shapes(wkb)
        for members, colour, legend in _by_class(title, np.asarray(values, float), classes, style.GRID):
            line = {"color": "white" if has_edges else colour, "width": 0.8}
            look: dict[str, Any] = {"line": line, "fill": "toself", "fillcolor": colour}
            # A seventh entry would not fit below the map, so the caption explains grey.
            is_unlisted = colour == style.GRID and self._is_half
            self._path(shapes=shapes[members], **look, **legend | ({"name": ""} if is_unlisted else {}))

    def graded_lines(
        self, title: str, wkb: Shapes, values: ArrayLike, classes: style.Classes, widths: tuple[float, float] = (3, 8)
    ) -> None:
        shapes = self.frame.shapes(wkb)
        for members, colour, legend in _by_class(title, np.asarray(values, float), classes):
            width = np.interp(classes.colours.index(colour), [0, len(classes.colours) - 1], widths)
            self._path(shapes=shapes[members], line={"color": colour, "width": float(width)}, **legend)

    def graded_markers(
        self,
        title: str,
        wkb: Shapes,
        values: ArrayLike,
        classes: style.Classes,
        hover: Sequence[str],
        ids: Sequence[str] = (),
        *,
        size: float,
    ) -> None:
        """`ids` come back from a click."""
        x, y = self._places(wkb)
        for members, colour, legend in _by_class(title, np.asarray(values, float), classes, "white"):
            at = np.flatnonzero(members).tolist()
            self._add(
                mode="markers",
                x=x[at].tolist(),
                y=y[at].tolist(),
                marker={
                    "color": colour,
                    "line": {"color": style.INK, "width": 0.6 if size > 7 else 0.25},
                    "size": size,
                },
                hovertext=[hover[i] for i in at],
                hoverinfo="text",
                customdata=[ids[i] for i in at] if ids else None,
                **legend,
            )

    def marker_size_px(self, wkb: Shapes) -> float:
        """As large as the markers can be without covering their neighbours."""
        x, y = self._places(wkb)
        points = shapely.points(x / self.frame.stretch, y)
        _, gaps_deg = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
        gap_px = np.median(gaps_deg) * self._px_per_lat if gaps_deg.size else 99
        return float(np.clip(gap_px * 0.9, 5, 14))

    def figure(self) -> Figure:
        frame = self.frame
        lon, lon_names = graticule(frame.west, frame.east, "EW", 4 if self._is_half else 6)
        lat, lat_names = graticule(frame.south, frame.north, "NS", 6)
        bar, bar_label = self._scale_bar()
        legend = {"x": 1.015, "y": 1, "font": {"size": 11}, "traceorder": "grouped", "groupclick": "toggleitem"}
        below_px = 44 if self._is_legend_below else 0
        if self._is_legend_below:
            legend |= {"orientation": "h", "x": 0, "y": -0.07, "yanchor": "top", "traceorder": "normal"}
        layout = style.layout(
            self._height_px + 30 + below_px,
            xaxis=style.axis(range=[frame.west, frame.east], tickvals=lon, ticktext=lon_names, **_BORDER),
            yaxis=style.axis(range=[frame.south, frame.north], tickvals=lat, ticktext=lat_names, **_BORDER)
            | {"scaleanchor": "x", "scaleratio": frame.stretch},
            margin={
                "l": _TICKS_PX - 2,
                "r": 2 if self._is_half else _LEGEND_PX + 2,
                "t": 6,
                "b": 24 + below_px,
                "autoexpand": False,
            },
            plot_bgcolor=_SEA,
            showlegend=self._is_legend_below or not self._is_half,
            legend=legend,
            annotations=[*self._labels, bar_label],
        )
        return {"data": [*self._traces, bar], "layout": layout}

    def _scale_bar(self) -> tuple[dict[str, Any], dict[str, Any]]:
        frame = self.frame
        length_km = frame.scale_km()
        start, y = frame.west + 0.04 * (frame.east - frame.west), frame.south + 0.04 * (frame.north - frame.south)
        end = start + length_km / frame.km_per_deg_lon
        marker = {"symbol": "line-ns", "size": 7, "line": {"color": style.INK, "width": 1.5}}
        bar: dict[str, Any] = {
            "type": "scatter",
            "x": [start, end],
            "y": [y, y],
            "mode": "lines+markers",
            "marker": marker,
        }
        bar |= {"name": "Scale", "line": {"color": style.INK, "width": 2}, "showlegend": False, "hoverinfo": "skip"}
        words = {"x": (start + end) / 2, "y": y, "text": f"{length_km:g} km", "showarrow": False, "yshift": 12}
        return bar, words | {"font": {"size": 11}, "bgcolor": _LABEL_BACK, "borderpad": 0}

    def _places(self, wkb: Shapes) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        middles = shapely.centroid(self.frame.shapes(wkb))
        return shapely.get_x(middles).round(6), shapely.get_y(middles).round(6)

    def _path(self, name: str, shapes: NDArray[np.object_], **look: Any) -> None:
        self._outline(name, *self.frame.outline(shapes), **look)

    def _outline(self, name: str, x: NDArray[np.float32], y: NDArray[np.float32], **look: Any) -> bool:
        if x.size:
            self._add(name, mode="lines", x=x, y=y, **look)
        return bool(x.size)

    def _add(self, name: str, **trace: Any) -> None:
        plain = {"type": "scatter", "name": name, "hoverinfo": "skip", "legendgroup": "key"}
        is_key = "legendgroup" not in trace
        is_listed = not is_key or (not self._is_half and self.frame.shows(np.array(trace["x"]), np.array(trace["y"])))
        self._traces.append(plain | trace | {"showlegend": bool(name) and is_listed})


@lru_cache(maxsize=64)
def _outlines(frame: Frame, wkb: tuple[bytes | None, ...], fills: bool) -> list[tuple[NDArray[np.float32], ...]]:
    """Those that are filled, and the rest. They are kept, since a filter leaves the coast and the farms alone."""
    shapes = frame.shapes(wkb)
    is_filled = (shapely.get_dimensions(shapes) == 2) & fills
    return [frame.outline(shapes[is_filled]), frame.outline(shapes[~is_filled])]


def _by_class(
    title: str, values: NDArray[np.float64], classes: style.Classes, none: str = ""
) -> Iterator[tuple[NDArray[np.bool_], str, dict[str, Any]]]:
    """Lowest first, so that the highest lies on top. On a scale that starts above zero, zero is in no class."""
    is_none = (values == 0) & all(limit > 0 for limit in classes.limits)
    grades = np.where(is_none, -1, classes.of(values))
    heading = {"text": title, "font": {"size": 11, "weight": 600}}
    for grade, (name, colour) in enumerate(zip(["0", *classes.names], [none, *classes.colours], strict=True), -1):
        if colour and (members := grades == grade).any():
            legend = {"name": name, "legendgroup": title or "scale", "legendgrouptitle": heading}
            yield members, colour, legend | {"legendrank": 99 - grade}


def _joined_in_rows(boxes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Boxes that lie side by side, as one."""
    west, south, east, north = boxes[np.lexsort((boxes[:, 0], boxes[:, 1]))].T
    gaps_deg = np.abs([west[1:] - east[:-1], np.diff(south), np.diff(north)]).max(axis=0, initial=0)
    is_first = np.append(True, gaps_deg > _TOUCHING_DEG)
    return np.column_stack([west[is_first], south[is_first], east[np.roll(is_first, -1)], north[is_first]])


def _coarsened(
    boxes: NDArray[np.float64], values: NDArray[np.float64], frame: Frame
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Where there are too many cells to draw, blocks of them, each with the value of its highest cell."""
    if len(boxes) <= _MOST_CELLS:
        return boxes, values
    side_deg = float(np.median(boxes[:, 3] - boxes[:, 1])) * np.array([frame.stretch, 1])
    middles = (boxes[:, :2] + boxes[:, 2:]) / 2
    blocks = boxes
    while len(blocks) > _MOST_CELLS:
        side_deg = side_deg * 2
        blocks, block_of = np.unique(middles // side_deg, axis=0, return_inverse=True)
    highest = np.full(len(blocks), -np.inf)
    np.maximum.at(highest, block_of, values)
    return np.hstack([blocks * side_deg, (blocks + 1) * side_deg]), highest
