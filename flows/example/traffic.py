"""The example's true traffic: who sails which route how often, and the ships that do it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from searoom.flows.example.chart import LINKS, SEED
from searoom.udfs.units import HOURS_PER_YEAR

# A ship sails its passage again after this many days.
ROTATION_DAYS = 5
# 200 is no country's MID, so no real ship has these numbers.
FIRST_MMSI = 200_000_001
SPEED_SD_KN = 1.0


@dataclass(frozen=True)
class ShipClass:
    ship_type: str
    size_class: int
    ais_type: str
    length_m: float
    beam_m: float
    draught_m: float
    gross_tonnage: float
    speed_kn: float


@dataclass(frozen=True)
class Stream:
    """Ships of one class in one lane of a route, one way."""

    waypoints: tuple[str, ...]
    ships: ShipClass
    ships_per_day: int
    offset_mean_m: float
    offset_sd_m: float


_COASTER = ShipClass("general_cargo", 4, "Cargo", 95, 14, 5.5, 3500, 11)
_FEEDER = ShipClass("container", 5, "Cargo", 165, 25, 9.0, 17_000, 16.5)
_BULKER = ShipClass("bulk", 6, "Cargo", 215, 32, 12.5, 40_000, 12.5)
_TANKER = ShipClass("product_tanker", 5, "Tanker", 175, 29, 10.5, 24_000, 13)
_CRUDE = ShipClass("crude_tanker", 7, "Tanker", 270, 47, 15.5, 80_000, 13.5)
_FERRY = ShipClass("passenger", 5, "Passenger", 150, 24, 5.8, 18_000, 18)

_MAIN = ("south", "junction", "bend", "north")
_FROM_PORT = ("pilot", "junction", "bend", "north")
_ACROSS = ("west", "east")

STREAMS = (
    # Northbound coasters keep two lanes: with the large ships, or inshore of them.
    Stream(_MAIN, _COASTER, 9, 500, 150),
    Stream(_MAIN, _COASTER, 9, 1500, 150),
    Stream(_MAIN, _FEEDER, 10, 600, 250),
    Stream(_MAIN, _TANKER, 7, 600, 250),
    Stream(_MAIN, _CRUDE, 3, 600, 250),
    Stream(_MAIN[::-1], _COASTER, 18, 700, 400),
    Stream(_MAIN[::-1], _FEEDER, 10, 700, 400),
    Stream(_MAIN[::-1], _TANKER, 7, 700, 400),
    Stream(_MAIN[::-1], _CRUDE, 3, 700, 400),
    Stream(_FROM_PORT, _COASTER, 8, 500, 150),
    Stream(_FROM_PORT, _BULKER, 5, 500, 250),
    Stream(_FROM_PORT[::-1], _COASTER, 8, 700, 400),
    Stream(_FROM_PORT[::-1], _BULKER, 5, 700, 400),
    Stream(_ACROSS, _FERRY, 8, 400, 200),
    Stream(_ACROSS[::-1], _FERRY, 8, 400, 200),
)


def true_traffic(traffic_factor: int = 1) -> pd.DataFrame:
    """The flows that the AIS is drawn from, with the columns of the input `traffic`."""
    ways = {ends: (link_id, "forward") for link_id, ends in LINKS.items()}
    ways |= {(end, start): (link_id, "reverse") for link_id, (start, end) in LINKS.items()}
    keys = ["link_id", "direction", "ship_type", "size_class", "speed_kn", "offset_mean_m", "offset_sd_m"]
    flows = [
        (*ways[leg], one.ships.ship_type, one.ships.size_class, one.ships.speed_kn, one.offset_mean_m, one.offset_sd_m,
         one.ships_per_day * traffic_factor * HOURS_PER_YEAR / 24)
        for one in STREAMS
        for leg in pairwise(one.waypoints)
    ]  # fmt: skip
    return pd.DataFrame(flows, columns=[*keys, "ships_per_year"]).groupby(keys, as_index=False).sum()


def fleet(traffic_factor: int = 1) -> pd.DataFrame:
    """A row for each ship on the routes, with its stream and the day of the rotation on which it sails."""
    counts = [stream.ships_per_day * traffic_factor * ROTATION_DAYS for stream in STREAMS]
    streams = np.repeat(np.arange(len(STREAMS)), counts)
    ships = pd.DataFrame([stream.ships for stream in STREAMS]).iloc[streams].reset_index(drop=True)
    scale = np.random.default_rng([SEED, 0]).uniform(0.93, 1.07, len(ships))
    return ships.assign(
        mmsi=FIRST_MMSI + ships.index,
        stream=streams,
        rotation_day=ships.index % ROTATION_DAYS,
        length_m=(ships.length_m * scale).round(),
        beam_m=(ships.beam_m * scale).round(),
        draught_m=(ships.draught_m * scale).round(1),
        gross_tonnage=(ships.gross_tonnage * scale**3).round(-1),
    )


def ship_register(traffic_factor: int = 1) -> pd.DataFrame:
    """The input `ships`: what AIS does not tell."""
    return fleet(traffic_factor)[["mmsi", "ship_type", "gross_tonnage"]]
