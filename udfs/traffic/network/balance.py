"""Which way ships go at a node, where only the flows on its arms are known. The rules are our own.

Every array has a node on its first axis. A matrix has the arm of arrival on its second, and that of departure on its
third. Each step is continuous in the flows and in the angles, so that a ship or a metre more changes next to nothing.
"""

import numpy as np

from searoom.udfs.runtime.types import Floats

STRAIGHT_ON_DEG = 45
"""Up to this, a smaller turn is taken before a larger one. Beyond it all turns are alike."""
_ROUNDS_IN_PROPORTION = 30
_TINY = 1e-300


def straightest_first(arriving: Floats, leaving: Floats, turn_deg: Floats, is_open: Floats, rounds: int) -> Floats:
    """Matches arrivals to departures, exceeding neither. Each round admits turns of one more degree. [1/year]

    Args:
        arriving, leaving: The ships on each arm. [1/year]
        turn_deg: The change of course. [°]
        is_open: From 1 for a way that ships take to 0 for one that they do not. [-]
    """
    ships = np.zeros(turn_deg.shape)
    for limit_deg in range(1, rounds + 1):
        left, room = _left_over(arriving, leaving, ships)
        weight = is_open * np.clip(limit_deg - np.minimum(turn_deg, STRAIGHT_ON_DEG), 0, 1)
        demand = np.maximum((weight * left).sum(axis=1, keepdims=True), left)
        supply = np.maximum((weight * room).sum(axis=2, keepdims=True), room)
        ships += weight * left * room / np.maximum(np.maximum(demand, supply), _TINY)
    return ships


def balanced(arriving: Floats, leaving: Floats, all_leaving: Floats, turn_deg: Floats, is_open: Floats) -> Floats:
    """The ships that go from arm to arm. [1/year]

    1. As many as can go straight on do so, and the rest are shared in proportion.
    2. An arm that is left with both arrivals and departures, as a two-way feeder is, trades with the through traffic.
    3. Arrivals that are still left join the other arms in proportion to their flows, and at most double those.
       Departures that are still left are drawn from the other arms likewise. So where the flows do not add up,
       the sums of the result exceed them.

    Args:
        arriving, leaving: The ships on each arm whose way is not yet known. [1/year]
        all_leaving: The departures, known or not. [1/year]
        turn_deg, is_open: As for `straightest_first`.
    """
    ships = straightest_first(arriving, leaving, turn_deg, is_open, STRAIGHT_ON_DEG + _ROUNDS_IN_PROPORTION)
    ships = _traded(ships, *_left_over(arriving, leaving, ships), is_open)
    left, room = _left_over(arriving, leaving, ships)
    joined, drawn_on = is_open * all_leaving[:, None, :], is_open * arriving[:, :, None]
    joining = left * joined / np.maximum(joined.sum(axis=2, keepdims=True), _total(left))
    drawn = room * drawn_on / np.maximum(drawn_on.sum(axis=1, keepdims=True), _total(room))
    return ships + joining + drawn


def _left_over(arriving: Floats, leaving: Floats, ships: Floats) -> tuple[Floats, Floats]:
    return (
        np.maximum(arriving - ships.sum(axis=2), 0)[:, :, None],
        np.maximum(leaving - ships.sum(axis=1), 0)[:, None, :],
    )


def _total(ships: Floats) -> Floats:
    return np.maximum(ships.sum(axis=(1, 2), keepdims=True), _TINY)


def _traded(ships: Floats, left: Floats, room: Floats, is_open: Floats) -> Floats:
    """Where ships cannot go from i to k, some that went from p to q go to k, and those from i take their place."""
    stuck = left * room / np.maximum(_total(left), _total(room))
    rate = stuck / np.maximum(np.einsum("npq,npk,niq->nik", ships, is_open, is_open), _total(stuck))
    return (
        ships * (1 - np.einsum("nik,npk,niq->npq", rate, is_open, is_open))
        + is_open * np.einsum("nik,npq,niq->npk", rate, ships, is_open)
        + is_open * np.einsum("nik,npq,npk->niq", rate, ships, is_open)
    )
