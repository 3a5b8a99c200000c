"""Days of AIS as a row for each ship: its tracks, its draughts, and how often it reported each type and size."""

from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import arrow_udf, struct_type
from searoom.udfs.runtime.lists import as_lists, struct_columns
from searoom.udfs.runtime.records import run_starts
from searoom.udfs.runtime.room import room
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.cleaning import CLEANED, RULES, clean_tracks
from searoom.udfs.traffic.draughts import VOYAGES, voyage_draughts
from searoom.udfs.traffic.fixes import FIX_FIELDS, LON, TIME
from searoom.udfs.traffic.stretches import SIZES, Stretch, Wanted, read_stretches

_SHIP_DAY = {
    "mmsi": "varchar",
    "class_b_share": "double",
    "ship_type_counts": "map(varchar, ubigint)",
    **{f"{size}_counts": "map(float, ubigint)" for size in SIZES},
    "draughts": struct_type(VOYAGES) + "[]",
    **{name: struct_type(fields) + "[]" for name, fields in CLEANED.items()},
}
_BOX = ("west", "south", "span_deg", "north")
_REPORTS_A_JOB = 200_000


@arrow_udf(struct_type(_SHIP_DAY) + "[]")
def clean_days(
    lake: pa.Array, file_hours: pa.Array, cleaning: pa.Array, surroundings: pa.Array, area: pa.Array
) -> pa.Array:
    """For each day, its ships in the order of their MMSI.

    `lake` has the `folder` of the AIS files, and which `part` of how many `parts` of the ships is wanted. `file_hours`
    lists the `file_id`, `file_no` and `hour` that a day is cleaned from. Positions outside `surroundings` are left out.
    """
    where, boxes = lake[0].as_py(), np.ascontiguousarray(struct_columns(surroundings, _BOX).T)
    stretches = read_stretches(_wanted(Path(where["folder"]), file_hours), boxes, where["part"], where["parts"])
    ships = ships_by_day(stretches, cleaning, area)
    pa.default_memory_pool().release_unused()  # It would be held for the rest of the build.
    return ships


def ships_by_day(stretches: list[Stretch], cleaning: pa.Array, area: pa.Array) -> pa.Array:
    """The same from reports that are read. It empties `stretches`, to free their memory early."""
    days, mmsis, groups = _number_groups(stretches)
    rules, box = struct_columns(cleaning, RULES), struct_columns(area.slice(0, 1), _BOX)[:, 0].copy()

    def clean(span: tuple[int, int]) -> pa.StructArray:
        starts, reports = _reports(stretches, groups, *span)
        draughts = _draughts(starts, reports[TIME], reports[-1])
        fixes, is_static = reports[:-1], np.isnan(reports[LON])
        if is_static.any():
            starts, fixes = starts - np.searchsorted(np.flatnonzero(is_static), starts), fixes.compress(~is_static, 1)
        tracks = clean_tracks(starts, fixes, rules.take(days[slice(*span)], axis=1), box)
        return pa.StructArray.from_arrays([draughts, *tracks.flatten()], ["draughts", *CLEANED])

    sizes = np.bincount(_joined(groups), _joined([np.diff(stretch.starts) for stretch in stretches]), len(days))
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _REPORTS_A_JOB)) + 1
    cleaned = map_on_cores(clean, pairwise([0, *cuts, len(days)]))
    statics = _statics(stretches, groups, len(days))
    stretches.clear()
    ships = pa.StructArray.from_arrays([mmsis, *statics, *pa.concat_arrays(cleaned).flatten()], list(_SHIP_DAY))
    return pa.ListArray.from_arrays(_starts(days, len(cleaning)), ships)


def _wanted(folder: Path, file_hours: pa.Array) -> list[Wanted]:
    hours = file_hours.flatten()
    files = pc.dictionary_encode(hours.field("file_id"))
    hours_us = hours.field("hour").cast(pa.timestamp("us")).cast(pa.int64()).to_numpy()
    days = np.repeat(np.arange(len(file_hours)), file_hours.value_lengths())
    order = np.lexsort((hours_us, files.indices))
    file_nos, by_file = hours.field("file_no").to_numpy(), _starts(files.indices.take(order), len(files.dictionary))
    return [
        Wanted(partial(pa.OSFile, str(folder / f"{file_id}.parquet")), hours_us[own], days[own], file_nos[own])
        for file_id, own in zip(files.dictionary.to_pylist(), np.split(order, by_file[1:-1]), strict=True)
    ]


def _starts(numbers: Any, count: int) -> Any:
    """Where each of so many numbers starts in a sorted array, and where the last ends."""
    return np.searchsorted(numbers, np.arange(count + 1)).astype(np.int32)


def _joined(parts: list[Ints]) -> Ints:
    return np.concatenate([np.empty(0, np.int64), *parts])


def _number_groups(stretches: list[Stretch]) -> tuple[Ints, pa.Array, list[Ints]]:
    """The day and the MMSI of each group, and for each stretch the places of its own groups among those."""
    named = pa.chunked_array([stretch.mmsis for stretch in stretches], pa.string()).combine_chunks()
    mmsis = pc.unique(named).sort()
    keys = _joined([stretch.days for stretch in stretches]) * len(mmsis) + pc.index_in(named, mmsis).to_numpy()
    distinct, groups = np.unique(keys, return_inverse=True)
    days, ships = np.divmod(distinct, max(len(mmsis), 1))
    return days, mmsis.take(ships), np.split(groups, np.cumsum([len(one.days) for one in stretches], dtype=int))[:-1]


def _reports(stretches: list[Stretch], groups: list[Ints], first: int, end: int) -> tuple[Ints, Floats]:
    """Of a span of the groups: where each starts, and a row for each of FIX_FIELDS and for the draught."""
    slices, of_pieces, sizes = [], [], []
    for stretch, own in zip(stretches, groups, strict=True):
        low, high = np.searchsorted(own, (first, end))
        if low < high:
            slices.append((stretch.columns, slice(stretch.starts[low], stretch.starts[high])))
            of_pieces.append(own[low:high] - first)
            sizes.append(np.diff(stretch.starts[low : high + 1]))
    # A piece is a group's part of one stretch.
    group, size = _joined(of_pieces), _joined(sizes)
    order = np.argsort(group, kind="stable")
    bounds = np.r_[0, np.cumsum(size[order])]
    places = np.repeat((np.cumsum(size) - size)[order] - bounds[:-1], size[order]) + np.arange(bounds[-1])
    reports, unsorted = room(np.float64, len(FIX_FIELDS) + 1, len(places)), room(np.float64, len(places))
    for row, name in zip(reports, (*FIX_FIELDS, "draught_m"), strict=True):
        np.concatenate([np.empty(0), *(columns[name][part] for columns, part in slices)], out=unsorted)
        unsorted.take(places, out=row, mode="clip")  # Any other mode makes a copy.
    return bounds[_starts(group[order], end - first)], reports


def _draughts(starts: Ints, times_s: Floats, draughts_m: Floats) -> pa.Array:
    """Of a ship that reports just one draught, the first report stands for all."""
    heads, is_given = starts[:-1], draughts_m > 0
    most_m = np.fmax.reduceat(draughts_m, heads)
    is_changing, is_steady = np.fmin.reduceat(draughts_m, heads) < most_m, most_m > 0
    is_steady &= ~is_changing
    first_s = np.minimum.reduceat(np.where(is_given, times_s, np.inf), heads)
    chosen = np.flatnonzero(is_given & np.repeat(is_changing, np.diff(starts)))
    groups = np.r_[np.flatnonzero(is_steady), np.searchsorted(starts, chosen, "right") - 1]
    reports = np.r_[np.c_[first_s, most_m][is_steady], np.c_[times_s[chosen], draughts_m[chosen]]]
    order, fields = np.argsort(groups, kind="stable"), {"time_s": "double", "draught_m": "double"}
    return voyage_draughts(as_lists(_starts(groups[order], len(heads)), reports[order], fields))


def _statics(stretches: list[Stretch], groups: list[Ints], count: int) -> list[pa.Array]:
    """The columns from class_b_share to gross_tonnage_counts."""
    types = sorted({word for stretch in stretches for word in stretch.types})
    for stretch, own in zip(stretches, groups, strict=True):
        for runs in stretch.votes.values():
            runs[:, 0] = own[runs[:, 0].astype(int)]
        runs = stretch.votes["ship_type"]
        runs[:, 1] = np.array([*map(types.index, stretch.types)])[runs[:, 1].astype(int)]

    group, is_class_b, reports = _votes(stretches, "is_class_b")
    with np.errstate(invalid="ignore"):
        class_b_share = np.bincount(group, is_class_b * reports, count) / np.bincount(group, reports, count)
    columns = [pa.array(class_b_share, from_pandas=True)]
    for name in ("ship_type", *SIZES):
        group, values, reports = _votes(stretches, name)
        keys = pa.array(types, pa.string()).take(values.astype(int)) if name == "ship_type" else values.astype("f4")
        starts = _starts(group, count)
        offsets = pa.array(starts, mask=np.append(np.diff(starts) == 0, False))
        columns.append(pa.MapArray.from_arrays(offsets, keys, reports.astype(np.uint64)))
    return columns


def _votes(stretches: list[Stretch], name: str) -> tuple[Ints, Floats, Floats]:
    """In order, each group with each value that it reported, and how often it did."""
    runs = np.concatenate([np.empty((0, 3)), *(stretch.votes[name] for stretch in stretches)])
    group, values, reports = runs[np.lexsort((runs[:, 1], runs[:, 0]))].T
    firsts = run_starts(group, values)[:-1]
    return group[firsts].astype(np.int64), values[firsts], np.add.reduceat(reports, firsts)
