"""Which senders of AIS are no ships: by their number (ITU-R M.585), their message, their type or their name."""

import re
from functools import lru_cache

import numpy as np
import pyarrow.compute as pc

from searoom.flows.readers.coding import coded, rows_where
from searoom.flows.readers.rows import Mask, Rows

STATION_MESSAGES = (4, 9, 21)
SHIP_MESSAGES = (1, 2, 3, 5, 18, 19, 24, 27)
NOT_A_SHIP = "not_a_ship"
# Coast stations, aircraft, aids to navigation, distress beacons, and markers of fishing gear.
_STATION_ID = re.compile(r"00[2-7]\d{6}|111[2-7]\d{5}|99[2-7]\d{6}|97[0249]\d{6}")
# The markers of nets take any number, but put their battery's state, or a serial number, in their name.
_MARKER_NAME = (
    r"(?i)\S[ _-]*\d{1,3} ?%[ @]*$|[ _-]\d\d?(\.\d\d?V|V\d)[ @]*$"
    r"|(^|[ _-])(BUOY|BOUY|BOYA|NET|NET ?BUOY|NET ?MARK|FISH(ING)? ?NET)[ _#-]*\d"
    r"|\b(HELICOPTER|AIRCRAFT|EPIRB)\b|^(AIS[ -]?)?(SART|MOB)([ _-]+(TEST|ACTIVE))?[ @]*$"
)
# Boats have such names too, so these count only of a sender that never makes way.
_DRIFTER_NAME = (
    r"(?i)(^|[ _-])(\w*BUOY|BOUY|BOYA|BOUEE|BOEI|BOJE|TONNE|DRIFTER|FAD|ODAS|LONG ?LINE|F?LIDAR)([ _#@\d-]|$)"
)
_SERVES_THEM = r"(?i)tender|lay(er|ing)|service|vessel|boat|maintenance"
_MARKER_TYPE = re.compile(r"(?i)buoy|beacon|\baton\b|\bmark\b|\bdrifter\b")
DRIFT_KN = 3.0
"""Our assumption: what only drifts is slower."""
_LONGEST_MARKER_M = 30


@lru_cache(maxsize=1 << 16)
def is_station_id(mmsi: str | None) -> bool:
    return bool(mmsi and _STATION_ID.fullmatch(mmsi))


def set_aside_stations(rows: Rows, is_station: Mask) -> None:
    """`is_station` says which rows have a station's number."""
    if "station_type" in rows.values:
        is_station = is_station | rows.equals("station_type", NOT_A_SHIP)
    elif len(rows) > 100 and is_station.mean() > 0.5 and "message_type" not in rows.values:
        rows.warn(f"{rows.label}: most ids are those of stations and buoys. If they are not MMSIs, put a letter first.")
    rows.reject(is_station, NOT_A_SHIP)
    if "message_type" in rows.values:
        rows.reject(np.isin(rows["message_type"], STATION_MESSAGES), NOT_A_SHIP)
        rows.reject(rows.has("message_type") & ~np.isin(rows["message_type"], SHIP_MESSAGES), "other_message")


def set_aside_markers(rows: Rows, sender: np.ndarray, is_typed_so: Mask) -> None:
    """All reports of a sender, where most of those with a type, or with a name, say that it is a buoy or a beacon."""
    is_marker = _mostly(sender, is_typed_so, is_typed_so | rows.has("ship_type")) if is_typed_so.any() else is_typed_so
    if "ship_name" in rows.values:
        names = coded(rows.values.pop("ship_name"))
        distinct = names.dictionary.filter(pc.invert(pc.match_substring_regex(names.dictionary, _SERVES_THEM)))
        markers, drifters = (
            distinct.filter(pc.match_substring_regex(distinct, p)) for p in (_MARKER_NAME, _DRIFTER_NAME)
        )
        if len(markers) or len(drifters):
            is_named_so = rows_where(names, lambda texts: pc.is_in(texts, markers))
            if len(drifters):
                is_named_so |= rows_where(names, lambda texts: pc.is_in(texts, drifters)) & _only_drifts(rows, sender)
            is_named_so &= ~(rows["length_m"] > _LONGEST_MARKER_M)
            has_name = rows_where(names, lambda texts: pc.not_equal(pc.utf8_trim(texts, " @"), ""))
            is_marker = is_marker | _mostly(sender, is_named_so, has_name)
    rows.reject(is_marker, NOT_A_SHIP)


def is_marker_type(text: str) -> bool:
    """As in `Cardinal mark N` or `Drifting buoy`, but not `Buoy tender`."""
    return bool(_MARKER_TYPE.search(text)) and not re.search(_SERVES_THEM, text)


def _only_drifts(rows: Rows, sender: np.ndarray) -> Mask:
    speeds_kn = rows["speed_kn"]
    is_sailing = (speeds_kn >= DRIFT_KN) & (speeds_kn <= rows.spec.columns["speed_kn"].most)
    return ((np.bincount(sender, speeds_kn < DRIFT_KN) > 0) & (np.bincount(sender, is_sailing) == 0))[sender]


def _mostly(sender: np.ndarray, says_so: Mask, says_anything: Mask) -> Mask:
    return (2 * np.bincount(sender, says_so) > np.bincount(sender, says_anything))[sender]
