"""The error of counting ships: how far a figure could lie from that of the traffic which AIS happened to see.

An observation is a voyage, over whatever links and open water it led. A stream is the observed traffic of one class
on one link, or off the routes. Figures that rest on the same voyages rise and fall together.
"""

from typing import Annotated

import numpy as np
from scipy.sparse import csr_array

from searoom.udfs.decision.factors import normal_scores, observation_factors
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Record, Table

Traffic = Annotated[Table, columns("part_no stream_no share")]
"""The share of a part's frequency that an observed stream causes."""
Voyages = Annotated[Table, columns("stream_no voyage_key share")]
"""The share of a stream that a voyage makes up. The key is a hash, and not negative."""

_LOTS = 256


def counting_factors(traffic: Traffic, voyages: Voyages, part_count: int, settings: Record) -> Floats:
    """By part and draw: the true frequency over that of the observed traffic. [-]

    factor = 1 + a (g − 1),   a = Σ c,   g ~ gamma of mean 1 and shape n = (Σ c)² / Σ c²

    c is the share of the part that a voyage causes, over all the streams that it sailed in. So n voyages of equal
    weight count as n, and as fewer where some carry most of it (Kish's effective sample size).
    """
    factors = np.ones((part_count, settings["draws"]))
    if not len(traffic["share"]):
        return factors
    keys, voyage = np.unique(voyages["voyage_key"], return_inverse=True)
    sailed = csr_array((voyages["share"], (voyages["stream_no"], voyage)))
    causes = csr_array((traffic["share"], (traffic["part_no"], traffic["stream_no"])), (part_count, sailed.shape[0]))
    shares, squares = causes.sum(axis=1), ((causes @ (sailed @ sailed.T)) * causes).sum(axis=1)
    by_lot = (causes @ (sailed @ _lots(keys))).toarray()
    scores = by_lot @ normal_scores(settings["seed"], "observed_traffic", (_LOTS, settings["draws"]))
    for part in np.flatnonzero(squares):
        count, own_scores = shares[part] ** 2 / squares[part], scores[part] / np.linalg.norm(by_lot[part])
        factors[part] += shares[part] * (observation_factors(count, own_scores) - 1)
    return factors


def _lots(keys: Ints) -> csr_array:
    """By voyage and lot. Voyages are too many for a draw each, so each takes that of a lot, with a sign of its own.

    That keeps the correlation of two parts to about ±0.06. The sizes differ a little, so that no two cancel.
    """
    rest, lot = np.divmod(keys, _LOTS)
    signs = np.where(rest % 2, 1, -1) * (1 + rest % 999_983 * 1e-8)
    return csr_array((signs, (np.arange(len(keys)), lot)), (len(keys), _LOTS))
