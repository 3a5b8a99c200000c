"""Where rays leave the strips, and which way they go. They are a low-discrepancy sequence."""

import numpy as np

from searoom.udfs.contact.integration.edges import EdgeGrid
from searoom.udfs.contact.sources import Bands, Sources
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.types import Floats

_LEAST_SHARE = 1e-7
_EVEN_SHARE = 0.3
"""This part of the rays is spread evenly over the bands, since the thin edge of a lane is nearest the shoal."""
# Steps of a Kronecker sequence. The first two are powers of the plastic number, which fill the square of place and
# direction evenly. Two steps that are each good alone can fall into stripes that miss a small shoal.
_PLASTIC = 1.324717957244746
_CHOICE_STEP, _ALONG_STEP, _SHIFT_STEP = 1 / _PLASTIC, 1 / _PLASTIC**2, np.sqrt(3) - 1
# Work is counted in steps of about ten nanoseconds.
_WORK, _WORK_PER_RAY, _WORK_PER_CELL = 8e7, 100, 10
_MAX_RAYS = 150_000
_COARSE, _COARSE_RAYS = 0.5, 60_000
"""Below this resolution the count is fixed, so that runs on two seabeds share their rays."""
_LINK_RAYS_PER_M, _FEWEST_LINK_RAYS, _AMPLE_LINK_RAYS = 0.5, 200, 4000
_OFF_ROUTE_RAYS_PER_M, _FEWEST_OFF_ROUTE_RAYS = 0.016, 4
_RAYS_PER_JOB = 20_000


def ray_counts(sources: Sources, edges: EdgeGrid, work_per_stream: float, resolution: float) -> Floats:
    """How many rays each strip gets: as many as a second or so allows, in proportion to its length."""
    length_m = sources.strips["length_m"]
    work_per_ray: float = _WORK_PER_RAY + _WORK_PER_CELL * edges.cells_across
    work_per_ray += work_per_stream * len(sources.streams) / len(sources.strips)
    if sources.strips["is_off_route"][0]:
        least = np.maximum(_OFF_ROUTE_RAYS_PER_M * length_m, _FEWEST_OFF_ROUTE_RAYS)
    else:
        least = np.clip(_LINK_RAYS_PER_M * length_m, _FEWEST_LINK_RAYS, _AMPLE_LINK_RAYS)
    total = min(_WORK / work_per_ray, _MAX_RAYS) if resolution >= _COARSE else _COARSE_RAYS
    return np.maximum(total * length_m / length_m.sum(), least) * resolution**2


def place_rays(sources: Sources, bands: Bands, rays_per_strip: Floats) -> Records:
    """Each ray stands for a `share` of the ships in its band of its strip. It has a `lot` from 0 to 1 to aim it by."""
    shares = np.diff(bands.of_strip["share"], axis=1)
    is_used, band_count = shares > _LEAST_SHARE, shares.shape[1]
    even = _EVEN_SHARE / is_used.sum(axis=1, keepdims=True)
    wanted = is_used * rays_per_strip[:, None] * ((1 - _EVEN_SHARE) * shares + even)
    # A band that is due less than one ray gets one by that chance, which then counts for more.
    shifts = (np.arange(len(wanted))[:, None] * _SHIFT_STEP + 0.5) % 1
    counts = np.diff(np.floor(wanted.cumsum(axis=1) + shifts), prepend=0).astype(np.int64).ravel()
    place = np.repeat(np.arange(len(counts)), counts)
    strip, band = np.divmod(place, band_count)
    number, due = np.arange(len(place)) + 0.5, wanted.ravel()[place]
    port_m, starboard_m, length_m = (sources.strips[name][strip] for name in ("port_m", "starboard_m", "length_m"))
    across = (number - (np.cumsum(counts) - counts)[place]) / counts[place]
    across = np.where(counts[place] > 1, across, number * _SHIFT_STEP % 1)
    return records(
        strip=strip,
        band=band,
        share=1 / np.where(due < 1, due, counts[place]),
        along_m=number * _ALONG_STEP % 1 * length_m,
        offset_m=port_m + (band + across) * (starboard_m - port_m) / band_count,
        lot=number * _CHOICE_STEP % 1,
        choice=0,
        within=0.0,
    )


def ray_starts_m(rays: Records, sources: Sources) -> tuple[Floats, Floats]:
    x_m, y_m, east, north = (sources.strips[name][rays["strip"]] for name in ("x_m", "y_m", "east", "north"))
    return (
        x_m + rays["along_m"] * east + rays["offset_m"] * north,
        y_m + rays["along_m"] * north - rays["offset_m"] * east,
    )


def aimed_in_jobs(rays: Records, sources: Sources, choices: Floats) -> list[Records]:
    """Each ray takes one of the `choices`, by their probabilities, and a place `within` it. A job is of one link."""
    aimed, bounds = rays.copy(), np.cumsum(choices) / choices.sum()
    aimed["choice"] = choice = np.minimum(np.searchsorted(bounds, rays["lot"], side="right"), len(choices) - 1)
    aimed["within"] = (bounds[choice] - rays["lot"]) / (choices[choice] / choices.sum()) - 0.5
    of_links = np.split(aimed, run_starts(sources.strips["link_no"][rays["strip"]])[1:-1])
    return [link[first : first + _RAYS_PER_JOB] for link in of_links for first in range(0, len(link), _RAYS_PER_JOB)]
