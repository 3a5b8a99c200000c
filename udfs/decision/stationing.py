"""Choose the stations that save most, where each client is served by the best chosen station.

This is the p-median problem. It is solved exactly with HiGHS by Benders' decomposition, which needs one variable
for each client and one for each station, and not one for each pair.
"""

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack

from searoom.udfs.runtime.types import Floats, Ints

_TOTAL = 1e5
"""Savings are scaled to this sum, far above the solver's tolerances."""
_GAP = 1e-7


def total_saved(savings: Floats, stations: Ints) -> float:
    return float(savings[:, stations].max(axis=1, initial=0).sum())


def best_stations(savings: Floats, count: int) -> Ints:
    """At most `count` columns of `savings` (by client and station) with the greatest total. None is idle."""
    useful = np.flatnonzero(savings.any(axis=0))
    if not len(useful):
        return useful
    if count == 1:
        return np.array([savings.sum(axis=0).argmax()])
    scaled = savings[np.ix_(savings.any(axis=1), useful)] / savings.max(axis=1).sum() * _TOTAL
    chosen = _solve(scaled, count) if count < len(useful) else np.arange(len(useful))
    for station in chosen:
        if total_saved(scaled, chosen[chosen != station]) == total_saved(scaled, chosen):
            chosen = chosen[chosen != station]
    return useful[chosen]


def _solve(savings: Floats, count: int) -> Ints:
    """Add the cuts that the last answer breaks until it breaks none: first with fractions of tugs, which is quick."""
    order = np.argsort(-savings, axis=1, kind="stable")
    master = _Master(savings, count)
    shares, promised = np.full(savings.shape[1], count / savings.shape[1]), np.full(len(savings), np.inf)
    is_whole = False
    while True:
        # A client is served by its best stations in turn, until their shares make up one tug.
        last = np.minimum((np.cumsum(shares[order], axis=1) < 1 - 1e-6).sum(axis=1), savings.shape[1] - 1)
        floors = savings[np.arange(len(savings)), order[np.arange(len(savings)), last]]
        excess = promised - floors - np.maximum(savings - floors[:, None], 0) @ shares
        if excess.sum() <= _GAP * _TOTAL or not master.add_cuts(np.flatnonzero(excess > 0), floors):
            if is_whole or np.abs(shares - np.rint(shares)).max() < 1e-6:
                return np.flatnonzero(shares > 0.5)
            is_whole = True
        shares, promised = master.solve(is_whole)


class _Master:
    """Maximise the sum of what is promised to the clients. A cut holds for any floor:

    promised ≤ floor + Σ share of a station × max(its saving - floor, 0)
    """

    def __init__(self, savings: Floats, count: int) -> None:
        self._savings = savings
        self._rows = [csr_array(np.append(np.ones(savings.shape[1]), np.zeros(len(savings)))[None])]
        self._least, self._most = [float(count)], [float(count)]
        self._known: set[tuple[int, float]] = set()

    def add_cuts(self, clients: Ints, floors: Floats) -> bool:
        """Whether any of them is new."""
        new = [client for client in clients if (client, floors[client]) not in self._known]
        if new:
            self._known |= {(client, floors[client]) for client in new}
            gains = csr_array(np.maximum(self._savings[new] - floors[new, None], 0))
            self._rows.append(hstack([-gains, eye_array(len(floors), format="csr")[new]]))
            self._least += [-np.inf] * len(new)
            self._most += list(floors[new])
        return bool(new)

    def solve(self, is_whole: bool) -> tuple[Floats, Floats]:
        """Each station's share of a tug, and what is promised to each client."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        client_count, station_count = self._savings.shape
        is_station = np.arange(station_count + client_count) < station_count
        answer = milp(
            np.where(is_station, 0.0, -1.0),
            constraints=LinearConstraint(vstack(self._rows), self._least, self._most),
            integrality=is_station & is_whole,
            bounds=Bounds(0, np.append(np.ones(station_count), self._savings.max(axis=1))),
            options={"mip_rel_gap": _GAP},
        )
        if not answer.success:
            raise RuntimeError(f"HiGHS found no stations: {answer.message}")
        return answer.x[is_station], answer.x[~is_station]
