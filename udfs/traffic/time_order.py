"""Put each ship's fixes in the order of their times."""

import numpy as np

from searoom.udfs.runtime.compiled import inlined, kernel
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.fixes import FILE, LAT, LINE, LON, TIME
from searoom.udfs.traffic.rounded_times import spread_rounded_times

_KEYS = (TIME, LON, LAT, FILE, LINE)
_SORTED, _TIED, _UNSORTED = range(3)
_MOST_MOVES = 2
"""For each fix, on average. A feed that is further from its order is sorted outright."""


def sort_by_time(starts: Ints, fixes: Floats) -> None:
    """In place. Ties are broken by position and origin, so that the order of the rows changes nothing."""
    states = np.empty(len(starts) - 1, np.int64)
    _mend_order(starts, fixes, states)
    for ship in np.flatnonzero(states != _SORTED):
        own, state = fixes[:, starts[ship] : starts[ship + 1]], states[ship : ship + 1]
        if state[0] == _UNSORTED:
            own[:] = own.take(np.argsort(own[TIME], kind="stable"), axis=1)
            _mend_order(starts[ship : ship + 2], fixes, state)
        if state[0] == _UNSORTED:
            own[:] = own.take(np.lexsort(own[list(_KEYS[::-1])]), axis=1)
        if state[0] != _SORTED:
            spread_rounded_times(own)


@inlined
def _comes_before(fixes: Floats, one: int, other: int) -> bool:
    for key in _KEYS:
        if fixes[key, one] != fixes[key, other]:
            return fixes[key, one] < fixes[key, other]
    return False


@kernel
def _mend_order(starts: Ints, fixes: Floats, states: Ints) -> None:
    """An insertion sort, which costs next to nothing where a feed is nearly in order, and gives up where it is not."""
    for ship in range(len(starts) - 1):
        first, last = starts[ship], starts[ship + 1]
        moves_left, states[ship] = _MOST_MOVES * (last - first), _SORTED
        for fix in range(first + 1, last):
            while fix > first and fixes[TIME, fix] <= fixes[TIME, fix - 1] and moves_left >= 0:
                if fixes[TIME, fix] == fixes[TIME, fix - 1]:
                    states[ship] = _TIED
                if not _comes_before(fixes, fix, fix - 1):
                    break
                for field in range(len(fixes)):
                    fixes[field, fix], fixes[field, fix - 1] = fixes[field, fix - 1], fixes[field, fix]
                fix, moves_left = fix - 1, moves_left - 1
        if moves_left < 0:
            states[ship] = _UNSORTED
