"""Where the threat map has its cells and its start points, and how each cell lies to each farm."""

from typing import Annotated, Any

import numpy as np
import shapely

from searoom.udfs.geo import cells
from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.geo.nearest import nearest_place
from searoom.udfs.geo.shapes import plane_of
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns, fields
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.trajectory.engine.grid import places_within
from searoom.udfs.trajectory.land import is_on_land, require_afloat
from searoom.udfs.trajectory.surroundings import Surroundings, edges_of, simple_parts
from searoom.udfs.trajectory.tables import Farms, Lines, PlacesAtSea, Starts

SailedCells = Annotated[Table, columns("cell_id")]
Fairways = Annotated[Table, columns("geometry:shape")]
LayoutSettings = Annotated[Record, fields("grid_km range_km ring_km")]

OCTANTS = np.array(["NNE", "ENE", "ESE", "SSE", "SSW", "WSW", "WNW", "NNW"], object)
_SECTOR = {"wind_farm_id": "varchar", "ring": "integer", "octant": "varchar"}
_PLACE = {"lon": "double", "lat": "double"}


@table_udf(
    starts={"start_id": "varchar", **_PLACE},
    start_farms={"start_id": "varchar", "wind_farm_id": "varchar", "distance_m": "double", "is_listed": "boolean"},
    cell_starts={"cell_id": "bigint", "start_id": "varchar", "weight": "double"},
    cell_farms={"cell_id": "bigint", **_SECTOR},
    sectors={**_SECTOR, "ring_to_km": "double", **_PLACE, "geometry": "blob"},
)
def lay_out_map(
    *, farms: Farms, lines: Lines, places_at_sea: PlacesAtSea, sailed_cells: SailedCells, fairways: Fairways,
    start_points: Starts, trajectory: LayoutSettings,
) -> Record:  # fmt: skip
    """The map has the cells in range of a farm that hold traffic, a fairway or one of the study's `start_points`.

    Without start points of its own, the study starts from a lattice (Eppenga, 2024, 4.1.1).
    """
    grid_km, range_km, ring_km = (trajectory[key] for key in ("grid_km", "range_km", "ring_km"))
    surroundings, ways = Surroundings(farms, lines), simple_parts(shapely.from_wkb(fairways["geometry"]))[0]
    wanted = np.append(sailed_cells["cell_id"], cells.cell_at(start_points["lon"], start_points["lat"]))
    around = [_Farm(name, shape) for name, shape in zip(farms["wind_farm_id"], surroundings.outlines, strict=True)]
    cell_farms = joined([farm.cells(wanted, ways, range_km * 1000, ring_km * 1000) for farm in around])
    cell_ids = np.unique(cell_farms["cell_id"])

    starts = start_points
    if len(start_points["lon"]):
        require_afloat("start point", start_points["start_id"], start_points, surroundings, places_at_sea)
        cell_starts = _from_nearest(cell_ids, start_points, grid_km * 1000)
    else:
        starts, cell_starts = _from_lattice(cell_ids, grid_km, surroundings, places_at_sea)
    cell_farms = take(cell_farms, np.isin(cell_farms["cell_id"], cell_starts["cell_id"]))
    start_farms = joined([farm.distances(starts) for farm in around])
    return {
        "starts": starts,
        "start_farms": {
            **start_farms,
            "is_listed": (start_farms["distance_m"] <= range_km * 1000) | (len(start_points["lon"]) > 0),
        },
        "cell_starts": cell_starts,
        "cell_farms": cell_farms,
        "sectors": joined([farm.sectors(cell_farms, range_km * 1000, ring_km * 1000) for farm in around]),
    }


class _Farm:
    """A farm in a plane round its own centre."""

    def __init__(self, wind_farm_id: str, outline: Any) -> None:
        self.wind_farm_id = wind_farm_id
        rough = plane_of(outline)
        centre = shapely.centroid(rough.project(outline))
        self.plane = Plane(*map(float, rough.to_lon_lat(centre.x, centre.y)))
        self.outline: Any = self.plane.project(outline)

    def _named(self, count: int) -> Table:
        return {"wind_farm_id": np.full(count, self.wind_farm_id, object)}

    def distances(self, starts: Table) -> Table:
        points = shapely.points(*self.plane.to_xy(starts["lon"], starts["lat"]))
        distance_m = shapely.distance(points, self.outline)
        return {"start_id": starts["start_id"], **self._named(len(points)), "distance_m": distance_m}

    def cells(self, wanted: Ints, fairways: Any, range_m: float, ring_m: float) -> Table:
        cell_ids = self._cells_in_box(range_m)
        centres = cells.cell_box(cell_ids)
        x_m, y_m = self.plane.to_xy(centres["lon"], centres["lat"])
        kept = np.flatnonzero(np.isin(cell_ids, wanted) | _is_on_fairway(cell_ids, centres, fairways))
        distance_m = shapely.distance(shapely.points(x_m[kept], y_m[kept]), self.outline)
        kept, distance_m = kept[distance_m <= range_m], distance_m[distance_m <= range_m]
        return {
            "cell_id": cell_ids[kept],
            **self._named(len(kept)),
            "ring": np.ceil(distance_m / ring_m).astype(np.int64),
            "octant": OCTANTS[(np.degrees(np.arctan2(x_m[kept], y_m[kept])) // 45).astype(int)],
        }

    def _cells_in_box(self, range_m: float) -> Ints:
        box = shapely.segmentize(shapely.envelope(self.outline.envelope.buffer(range_m + 1000)), 5000)
        lon, lat = shapely.get_coordinates(self.plane.unproject(box)).T
        lon = wrapped_lon(lon, self.plane.centre_lon) + 180
        first_row, last_row = cells.cell_at(0, [lat.min(), lat.max()]) // cells.IDS_PER_ROW
        rows = np.arange(first_row, last_row + 1)
        in_row = cells.cells_in_row(rows)
        west, east = (np.floor(edge / 360 * in_row).astype(np.int64) for edge in (lon.min(), lon.max()))
        counts = np.minimum(east - west + 1, in_row)
        row = np.repeat(np.arange(len(rows)), counts)
        return rows[row] * cells.IDS_PER_ROW + (west[row] + places_within(counts)) % in_row[row]

    def sectors(self, cell_farms: Table, range_m: float, ring_m: float) -> Table:
        own = take(cell_farms, cell_farms["wind_farm_id"] == self.wind_farm_id)
        held = sorted(set(zip(own["ring"], own["octant"], strict=True)))
        ring, octant = np.array([one for one, _ in held], int), np.array([one for _, one in held], object)
        outer_m = np.minimum(np.arange(ring.max(initial=0) + 1) * ring_m, range_m)
        discs = shapely.simplify(shapely.buffer(self.outline, outer_m), 20)
        bands = np.append(self.outline, shapely.difference(discs[1:], discs[:-1]))
        edges = 2e6 * np.exp(1j * np.radians(90 - 45 * np.arange(9)))
        wedges = {
            name: shapely.Polygon([(0, 0), *((edge.real, edge.imag) for edge in edges[number : number + 2])])
            for number, name in enumerate(OCTANTS)
        }
        shapes = shapely.intersection(bands[ring], np.array([wedges[name] for name in octant], object))
        middles = shapely.point_on_surface(shapes)
        lon, lat = self.plane.to_lon_lat(shapely.get_x(middles), shapely.get_y(middles))
        return {
            **self._named(len(held)),
            "ring": ring,
            "octant": octant,
            "ring_to_km": outer_m[ring] / 1000,
            "lon": lon,
            "lat": lat,
            "geometry": shapely.to_wkb(self.plane.unproject(shapes)),
        }


def _is_on_fairway(cell_ids: Ints, centres: Table, fairways: Any) -> Any:
    """An area takes the cells whose centre it holds. Its edge, or a line, takes those that it runs through."""
    ends_deg = edges_of(fairways, longest_deg=cells.ROW_HEIGHT_DEG / 3).ends_deg
    is_on = np.isin(cell_ids, cells.cell_at(*ends_deg[:, 0].T))
    areas = fairways[shapely.get_dimensions(fairways) == 2]
    for turn_deg in (-360, 0, 360) if len(areas) else ():
        points = shapely.STRtree(shapely.points(centres["lon"] + turn_deg, centres["lat"]))
        is_on[points.query(areas, predicate="intersects")[1]] = True
    return is_on


def _from_nearest(cell_ids: Ints, starts: Table, reach_m: float) -> Table:
    """Each cell takes its nearest start, if that is within reach."""
    centres = cells.cell_box(cell_ids)
    distance_m, nearest = nearest_place(
        centres["lon"], centres["lat"], among_lon=starts["lon"], among_lat=starts["lat"]
    )
    near = distance_m <= max(reach_m, cells.CELL_SIDE_M)
    return {"cell_id": cell_ids[near], "start_id": starts["start_id"][nearest[near]], "weight": np.ones(near.sum())}


def _from_lattice(cell_ids: Ints, grid_km: float, surroundings: Surroundings, sea: Table) -> tuple[Table, Table]:
    """Each cell lies between two nodes of the row below and two of the row above. The lattice is fixed to the world."""
    centres = cells.cell_box(cell_ids)
    row_deg = cells.ROW_HEIGHT_DEG * grid_km
    rows, row_weights = _between(centres["lat"] / row_deg)
    in_row = np.maximum(np.rint(360 / row_deg * np.cos(np.radians(rows * row_deg))), 1)
    column_nos, column_weights = _between((centres["lon"][:, None] + 180) / 360 * in_row)
    corners = column_nos % in_row[..., None] / in_row[..., None] * 360 - 180 + 1j * (rows * row_deg)[..., None]
    nodes, node = np.unique(corners.round(6).ravel(), return_inverse=True)
    node, weights = node.reshape(-1, 4), (row_weights[..., None] * column_weights).reshape(-1, 4)

    afloat = weights * ~is_on_land(nodes.real, nodes.imag, surroundings, sea)[node]
    weights = np.where(afloat.any(axis=1, keepdims=True), afloat, weights)
    cell, corner = np.nonzero(weights)
    names = np.array([_name_of(place.real, place.imag) for place in nodes], object)
    used = np.unique(node[cell, corner])
    return (
        {"start_id": names[used], "lon": nodes.real[used], "lat": nodes.imag[used]},
        {
            "cell_id": cell_ids[cell],
            "start_id": names[node[cell, corner]],
            "weight": weights[cell, corner] / weights.sum(axis=1)[cell],
        },
    )


def _between(places: Floats) -> tuple[Floats, Floats]:
    """The whole numbers below and above each, and their weights in a linear interpolation."""
    below = np.floor(places)
    return np.stack([below, below + 1], axis=-1), np.stack([below + 1 - places, places - below], axis=-1)


def _name_of(lon: float, lat: float) -> str:
    return f"{abs(lat):.3f}{'S' if lat < 0 else 'N'} {abs(lon):.3f}{'W' if lon < 0 else 'E'}"
