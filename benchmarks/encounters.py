"""Ten times the sea, with the same density of ships, must cost at most twelve times as much to search for encounters.

Usage: python benchmarks/encounters.py [SHIPS UNDER WAY IN THE SMALLER SEA, default 150]. It exits 1 on a miss.
The made-up ships sail straight for an hour each, all day, and report once a minute. The larger sea is ten squares like
the smaller one, side by side, far enough apart for each to keep its own density.
"""

import sys
import time

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.traffic.close_passes import find_close_spells
from searoom.udfs.units import M_S_PER_KN

KM2_PER_SHIP, MOST_RATIO, ROUNDS = 10, 12, 3
RULES = {"distance_m": 926.0, "apart_s": 1800.0, "from_s": 0.0, "to_s": 86_400.0}
RULES |= {"stationary_below_m_s": 0.257, "company_m_s": 0.257}


def day_of_tracks(ships_in_square: int, squares: int) -> pa.Array:
    random, count = np.random.default_rng(1), 24 * ships_in_square * squares
    side_m, since_s = 1000 * np.sqrt(KM2_PER_SHIP * ships_in_square), np.arange(-1800, 1801, 60.0)
    middles_m = random.uniform(-side_m / 2, side_m / 2, (count, 2)) @ [1, 1j]
    square = np.arange(count) % squares
    middles_m += (square // 2 + 1j * (square % 2)) * (side_m + 30_000)
    velocities_m_s = random.uniform(6, 22, count) * M_S_PER_KN * np.exp(2j * np.pi * random.random(count))
    places_m = (middles_m[:, None] + velocities_m_s[:, None] * since_s).ravel()
    time_s = (random.uniform(0, 86_400, (count, 1)) + since_s).ravel()
    columns = [np.zeros(len(time_s), np.int32), time_s, *Plane(3, 55).to_lon_lat(places_m.real, places_m.imag)]
    points = pa.StructArray.from_arrays(columns, ["track_no", "time_s", "lon", "lat"])
    tracks = pa.ListArray.from_arrays(np.arange(count + 1) * len(since_s), points)
    hours = time_s.reshape(count, -1)[:, [0, -1]].tolist()
    pieces = pa.array([[{"start_s": start, "end_s": end, "leg_no": 1, "is_forward": True}] for start, end in hours])
    names = pa.array(np.arange(count).astype(str))
    ships = pa.StructArray.from_arrays([names, tracks, pieces], ["mmsi", "points", "pieces"])
    return pa.ListArray.from_arrays([0, count], ships)


def search(tracks: pa.Array) -> tuple[float, int]:
    """CPU seconds, and the encounters found."""
    start_s = time.process_time()
    found = find_close_spells(tracks, pa.array([RULES]))
    return time.process_time() - start_s, len(found[0])


def main() -> None:
    smaller = int(sys.argv[1]) if len(sys.argv) > 1 else 150
    seas = {smaller * squares: day_of_tracks(smaller, squares) for squares in (1, 10)}
    rounds = [[search(tracks) for tracks in seas.values()] for _ in range(ROUNDS)]
    best = [min(costs) for costs in zip(*rounds, strict=True)]
    for ships, (cpu_s, found) in zip(seas, best, strict=True):
        print(f"{ships:>6,} ships in {KM2_PER_SHIP * ships:>6,} km²: {found:>9,} encounters, {cpu_s:.2f} CPU s")
    ratio = best[1][0] / best[0][0]
    print(f"Ten times the sea costs {ratio:.1f} times as much. All pairs would be 100 times as many.")
    sys.exit(ratio > MOST_RATIO)


if __name__ == "__main__":
    main()
