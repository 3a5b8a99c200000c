"""The factor that brings a modelled frequency towards a recorded one, and what is near enough to count."""

import numpy as np
from scipy.spatial import KDTree
from scipy.special import gammaincinv

from searoom.udfs.geo.geodesy import earth_centred_m
from searoom.udfs.registry import scalar_udf, table_udf
from searoom.udfs.runtime.types import Floats, Record, Table


@scalar_udf({"mean": "double", "low": "double", "high": "double"})
def calibration_factor(observed: Floats, expected: Floats, prior_strength: Floats, probability: Floats) -> Table:
    """The gamma posterior of a Poisson count's factor, whose prior has mean 1: its mean and central interval. [-]"""
    shape, rate = prior_strength + observed, prior_strength + expected
    tail = (1 - probability) / 2
    return {"mean": shape / rate, "low": gammaincinv(shape, tail) / rate, "high": gammaincinv(shape, 1 - tail) / rate}


@table_udf(places={"lon": "double", "lat": "double", "distance_m": "double"})
def distance_to_nearest(*, places: Table, targets: Table) -> Record:
    """Each place with the chord to its nearest target, which is null where there is none."""
    distance_m = np.full(len(places["lon"]), np.nan)
    if len(targets["lon"]):
        tree = KDTree(earth_centred_m(targets["lon"], targets["lat"]))
        distance_m = tree.query(earth_centred_m(places["lon"], places["lat"]))[0]
    return {"places": {**places, "distance_m": distance_m}}
