"""Sizes, colours and the layout that all figures share."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.dashboards.hazards import HAZARDS, hazards_of
from searoom.dashboards.wording import round_figure, shortened

FULL_WIDTH_PX = 840
HALF_WIDTH_PX = 408
FONT = "'Segoe UI', 'Helvetica Neue', 'Liberation Sans', Arial, sans-serif"
INK, MUTED, GRID = "#1c2733", "#5b6773", "#e3e7eb"

# Okabe and Ito, Color Universal Design: told apart with every common kind of colour blindness.
BLUE, VERMILION, GREEN, SKY, PURPLE, ORANGE = "#0072b2", "#d55e00", "#009e73", "#56b4e9", "#cc79a7", "#e69f00"
CATEGORIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)
ACCIDENT_COLOURS = {"contact": ORANGE, "collision": GREEN, "grounding": PURPLE}
_COLLISION_COLOURS = dict(zip(hazards_of("collision"), cycle((GREEN, SKY, PURPLE, ORANGE, INK))))
HAZARD_COLOURS = {
    name: _COLLISION_COLOURS.get(name, VERMILION if hazard.is_powered else BLUE) for name, hazard in HAZARDS.items()
}

# After Brewer, ColorBrewer: each grows darker step by step, so it reads in grey too.
RISK_RAMP = ("#fee9a6", "#fec44f", "#fb8d34", "#e0501c", "#a81621", "#560a25")
AMOUNT_RAMP = ("#e0ecf4", "#b3cde3", "#7fabd3", "#4a82bd", "#285596", "#122c5e")
DIVERGING_RAMP = ("#7f3b08", "#e08214", "#fdc980", "#d1e5f0", "#92c5de", "#4393c3")

_LADDERS = ((1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))


def text(words: str, length: int = 32) -> str:
    """Plotly reads tags in its labels, so users' names are escaped."""
    return html.escape(shortened(words, length), quote=False)


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 12, "color": MUTED}},
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
        "exponentformat": "power",
        "separatethousands": True,
        **more,
    }


def layout(height_px: float, **more: Any) -> dict[str, Any]:
    return {
        "height": round(height_px),
        "font": {"family": FONT, "size": 12, "color": INK},
        "margin": {"l": 8, "r": 16, "t": 30, "b": 8},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        **more,
    }


@dataclass(frozen=True)
class Classes:
    """Limits that part values into classes, and a colour for each class."""

    limits: Sequence[float]
    colours: Sequence[str]
    unit: str = ""

    @classmethod
    def fitted(cls, values: ArrayLike, ramp: Sequence[str], unit: str = "") -> Self:
        """Round limits for the positive values. A few outliers and the faint tail each share one class."""
        amounts = np.asarray(values, float)
        positive = amounts[amounts > 0]
        if not positive.size:
            return cls([], ramp[:1], unit)
        low, high = np.quantile(positive, [0.2, 0.98])
        limits = _limits(low, high, len(ramp) - 1)
        steps = np.linspace(len(limits) < 3, len(ramp) - 1 - (len(limits) < 3), len(limits) + 1).round()
        return cls(limits, [ramp[int(step)] for step in steps], unit)

    def of(self, values: ArrayLike) -> NDArray[np.intp]:
        return np.searchsorted(self.limits, np.asarray(values, float), side="right")

    @property
    def names(self) -> list[str]:
        limits, unit = [round_figure(limit) for limit in self.limits], self.unit
        if not limits:
            return ["over 0"]
        between = [f"{low} to {high}{unit}" for low, high in pairwise(limits)]
        return [f"under {limits[0]}{unit}", *between, f"{limits[-1]}{unit} or more"]


def _limits(low: float, high: float, most: int) -> list[float]:
    """The finest ladder of round numbers that reaches from `high` down to `low`."""
    top = math.floor(math.log10(high))
    for ladder in _LADDERS:
        rungs = [float(f"{step}e{power}") for power in range(top - most, top + 1) for step in ladder]
        rungs = [rung for rung in rungs if 0 < rung <= high * 0.999]
        inside = [rung for rung in rungs if rung > low]
        if len(inside) <= most:
            break
    return inside[-most:] or rungs[-1:]
