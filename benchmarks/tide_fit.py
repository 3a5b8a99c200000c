"""The harmonic fit of a made-up grid: a year of hourly currents at each of 300 stations."""

import time

import numpy as np

from searoom.udfs.metocean.tide import analyse_current

STATIONS = 300
M2_RAD_PER_H = 2 * np.pi / 12.4206


def main() -> None:
    rng = np.random.default_rng(0)
    hours = np.arange(8766.0)
    started = time.process_time()
    for _ in range(STATIONS):
        east, north = np.cos(M2_RAD_PER_H * hours) + rng.normal(0, 0.1, (2, len(hours)))
        record = {"time_s": hours * 3600, "u_east_m_s": east, "v_north_m_s": north}
        analyse_current(record=record, cycle_h=12.5, steps=13, window_h=24, min_tidal_share=0.5)
    print(f"{STATIONS} stations of {len(hours):,} hours: {time.process_time() - started:.1f} CPU s")


if __name__ == "__main__":
    main()
