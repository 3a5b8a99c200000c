"""The strips, cut into patches that are small beside their distance from one body."""

import numpy as np

from searoom.udfs.contact.sources import Bands, Sources
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.records import Records

_PATCH = np.dtype(
    [
        ("strip", np.int64),
        # It covers these bands of the strip, over this share of the strip's length.
        ("port_band", np.int64),
        ("starboard_band", np.int64),
        ("length_share", float),
        # From its middle to the body.
        ("east_m", float),
        ("north_m", float),
        # The angles that its length and its width cover, seen from the body.
        ("length_rad", float),
        ("width_rad", float),
    ]
)
_PIECE = np.dtype([("from_m", float), ("to_m", float), ("port_band", np.int64), ("starboard_band", np.int64)])
_LEAST_SHARE = 1e-7
_NEAR_M = 300.0
"""Patches nearer than this get no smaller."""
_COARSE, _THIN_SHARE, _FAR_RATIO, _MOST_GROWTH = 0.15, 0.1, 4.0, 2.0
"""In the largest studies, a patch may be larger where its error weighs little: if it has a thin share of its lane, or
lies far beyond the nearest traffic."""
_FIRST_CAPACITY, _MAX_HALVINGS = 8192, 256
_TOO_MANY = -1


def patches_around(
    x_m: float, y_m: float, sources: Sources, bands: Bands, patch_share: float, max_range_m: float
) -> Records:
    """The patches within range of a body at (x, y). None is larger than `patch_share` of its distance."""
    patches, uncut = np.empty(_FIRST_CAPACITY, _PATCH), np.empty(_MAX_HALVINGS, _PIECE)
    while (count := _cut(x_m, y_m, sources, bands, patch_share, max_range_m, patches, uncut)) == _TOO_MANY:
        patches = np.empty(4 * len(patches), _PATCH)
    return patches[:count]


@step
def _nearest_strip_m(x_m: float, y_m: float, strips: Records) -> float:
    nearest_m2 = np.inf
    for index in range(len(strips)):
        strip = strips[index]
        along_m = (x_m - strip.x_m) * strip.east + (y_m - strip.y_m) * strip.north
        offset_m = (x_m - strip.x_m) * strip.north - (y_m - strip.y_m) * strip.east
        nearest_m2 = min(nearest_m2, max(-along_m, along_m - strip.length_m, 0.0) ** 2 + offset_m**2)
    return np.sqrt(nearest_m2)


@kernel
def _cut(
    x_m: float,
    y_m: float,
    sources: Sources,
    bands: Bands,
    patch_share: float,
    max_range_m: float,
    patches: Records,
    uncut: Records,
) -> int:
    """Halve each strip, along or across, until its pieces are small enough. `uncut` is the stack of those to do."""
    count, band_count = 0, bands.of_strip.shape[1] - 1
    far_m = max(_FAR_RATIO * _nearest_strip_m(x_m, y_m, sources.strips), max_range_m / _FAR_RATIO)
    for index in range(len(sources.strips)):
        strip, whole, depth = sources.strips[index], uncut[0], 1
        whole.from_m, whole.to_m, whole.port_band, whole.starboard_band = 0.0, strip.length_m, 0, band_count
        band_m = (strip.starboard_m - strip.port_m) / band_count
        body_along_m = (x_m - strip.x_m) * strip.east + (y_m - strip.y_m) * strip.north
        body_offset_m = (x_m - strip.x_m) * strip.north - (y_m - strip.y_m) * strip.east
        while depth:
            depth -= 1
            piece = uncut[depth]
            from_m, to_m, port, starboard = piece.from_m, piece.to_m, piece.port_band, piece.starboard_band
            to_port, to_starboard = bands.of_strip[index, port], bands.of_strip[index, starboard]
            share = to_starboard.share - to_port.share
            if share < _LEAST_SHARE:
                continue
            middle = (to_starboard.first_moment - to_port.first_moment) / share
            square = (to_starboard.second_moment - to_port.second_moment) / share
            # As wide as a uniform band with the same spread, so that a narrow lane is not cut in vain.
            long_m, wide_m = to_m - from_m, band_m * np.sqrt(12 * abs(square - middle**2) + 1)
            ahead_m, beside_m = body_along_m - (from_m + to_m) / 2, body_offset_m - strip.port_m - middle * band_m
            distance_m = np.sqrt(ahead_m**2 + beside_m**2)
            if distance_m - long_m - (starboard - port) * band_m > max_range_m:
                continue
            can_narrow = starboard - port > 1
            growth = max(np.sqrt(_THIN_SHARE / share), distance_m / far_m, 1.0)
            growth = min(growth, _MOST_GROWTH) if patch_share > _COARSE else 1.0
            if max(long_m, wide_m if can_narrow else 0.0) > growth * patch_share * max(distance_m, _NEAR_M):
                half = uncut[depth + 1]
                half.from_m, half.to_m, half.port_band, half.starboard_band = from_m, to_m, port, starboard
                if can_narrow and wide_m > long_m:
                    piece.starboard_band = half.port_band = (port + starboard) // 2
                else:
                    piece.to_m = half.from_m = (from_m + to_m) / 2
                depth += 2
            elif count == len(patches):
                return _TOO_MANY
            else:
                patch = patches[count]
                patch.strip, patch.port_band, patch.starboard_band = index, port, starboard
                patch.length_share = long_m / strip.length_m
                patch.east_m = ahead_m * strip.east + beside_m * strip.north
                patch.north_m = ahead_m * strip.north - beside_m * strip.east
                patch.length_rad = long_m * abs(beside_m) / max(distance_m**2, long_m**2)
                patch.width_rad = wide_m * abs(ahead_m) / max(distance_m**2, wide_m**2)
                count += 1
    return count
