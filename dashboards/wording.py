"""Figures and names as a reader sees them."""

import math
from collections.abc import Sequence
from datetime import datetime

from searoom.dashboards.hazards import HAZARDS

NO_FIGURE = "–"

_SHIP_TYPES = {"roro": "Ro-ro", "unknown": "Unknown type", "bulk": "Bulk carrier", "other": "Other type"}
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(value: float | None) -> str:
    """Two significant digits, which is all that a risk model's result deserves."""
    if value is None or not math.isfinite(value):
        return NO_FIGURE
    if value < 0:
        return "−" + figure(-value)
    rounded = float(f"{value:.2g}")
    if rounded == 0:
        return "0"
    if 1e6 <= rounded < 1e9:
        return f"{figure(rounded / 1e6)} million"
    if 10 <= rounded < 1e6:
        return f"{rounded:,.0f}"
    if 1e-5 <= rounded < 10:
        return f"{rounded:.{1 - math.floor(math.log10(rounded))}f}"
    digits, exponent = f"{rounded:.1e}".split("e")
    return f"{digits} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def round_figure(value: float) -> str:
    """A limit or a tick, with no digit that only says zero."""
    text = figure(value).replace(".0 ", " ").removeprefix("1 × ")
    return text.rstrip("0").rstrip(".") if "." in text and " " not in text else text


def as_given(value: float | None) -> str:
    """A number that the user typed, with all its digits."""
    return NO_FIGURE if value is None else f"{value:,.10f}".rstrip("0").rstrip(".")


def signed(value: float) -> str:
    return ("+" if value > 0 else "") + figure(value)


def fixed(value: float | None, decimals: int = 1) -> str:
    return NO_FIGURE if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def count(number: float, noun: str, plural: str | None = None) -> str:
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def percent(share: float | None) -> str:
    """Never 0 % or 100 % for what is not quite so."""
    if share is None:
        return NO_FIGURE
    if 0 < share < 0.001:
        return "< 0.1\u00a0%"
    if 0.995 <= share < 1 - 1e-9:
        return "> 99\u00a0%"
    return f"{share * 100:.1f}\u00a0%" if 0 < share < 0.0095 else f"{share * 100:,.0f}\u00a0%"


def change(share: float | None) -> str:
    if share is None:
        return NO_FIGURE
    if abs(share) < 1e-9:
        return "none"
    size = percent(abs(share))
    return f"{'+' if share > 0 else '−'}{size}" if size[0].isdigit() else f"{size} {'more' if share > 0 else 'less'}"


def how_often(per_year: float | None) -> str:
    if not per_year:
        return "never in the model"
    if per_year > 1.05:
        return f"{figure(per_year)} times a year"
    return "once a year" if per_year > 0.955 else f"once in {figure(1 / per_year)} years"


def return_period(per_year: float | None) -> str:
    return figure(1 / per_year) if per_year else NO_FIGURE


def label(code: str) -> str:
    """A hazard, a ship type or another code of ours in words."""
    if code in HAZARDS:
        return HAZARDS[code].label
    return _SHIP_TYPES.get(code) or code.replace("_", " ").capitalize()


def compass(bearing_deg: float) -> str:
    return _COMPASS[int((bearing_deg + 22.5) % 360 // 45)]


def day(time: datetime | None) -> str:
    return NO_FIGURE if time is None else f"{time.day} {time:%b %Y}"


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def shortened(name: str, length: int = 32) -> str:
    """Cut in the middle, since names often differ only at their end."""
    name = " ".join(name.split())
    return name if len(name) <= length else f"{name[: length - 9]}…{name[-8:]}"
