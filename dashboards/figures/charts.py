"""Bars, intervals, lines and roses."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from searoom.dashboards.blocks import Figure
from searoom.dashboards.figures import style
from searoom.dashboards.hazards import HAZARDS
from searoom.dashboards.wording import figure, label, percent, round_figure

_ROW_PX = 25
_FORCE_BANDS = ((3, "0–3"), (4, "4"), (5, "5"), (6, "6"), (7, "7"), (12, "8 or more"))


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    colour: str = style.BLUE
    low: Sequence[float | None] = ()
    high: Sequence[float | None] = ()


@dataclass(frozen=True)
class Line:
    name: str
    x: Sequence[Any]
    y: Sequence[float | None]
    colour: str = style.BLUE
    dash: str = "solid"


def name_axis(names: Sequence[str], length: int = 32) -> dict[str, Any]:
    """Rows go by number, so that two names which look alike, or look like numbers, stay two rows."""
    ticks = [style.text(name, length) + " " for name in names]
    return style.axis(tickvals=list(range(len(names))), ticktext=ticks, range=[len(names) - 0.4, -0.6], showgrid=False)


def rows_height_px(rows: float) -> float:
    return 84 + _ROW_PX * max(rows, 1.5)


def _bar_traces(names: Sequence[str], series: Sequence[Series]) -> list[dict[str, Any]]:
    return [
        {
            "type": "bar",
            "orientation": "h",
            "name": style.text(one.name),
            "x": list(one.values),
            "y": list(range(len(names))),
            "marker": {"color": one.colour, "line": {"color": "white", "width": 0.5}},
            "hovertext": [
                f"{style.text(name, 80)}<br>{style.text(one.name)} {figure(value)}"
                for name, value in zip(names, one.values, strict=True)
            ],
            "hoverinfo": "text",
            "showlegend": bool(one.name),
        }
        for one in series
    ]


def bars(names: Sequence[str], series: Sequence[Series], title: str, ends: Sequence[str]) -> Figure:
    """Stacked, with `ends` written after the bars."""
    totals = [sum(one.values[place] or 0 for one in series) for place in range(len(names))]
    data = [*_bar_traces(names, series), _end_labels(totals, ends)]
    x_axis = amount_axis(title, 1.25 * max(totals, default=0), 4)
    more = {"barmode": "stack", "bargap": 0.3, "showlegend": True, "xaxis": x_axis, "yaxis": name_axis(names, 26)}
    return {"data": data, "layout": style.layout(rows_height_px(len(names)), **more)}


def hazard_bars(rows: Iterable[tuple[str, str, float]], title: str, most: int = 10, is_by_name: bool = False) -> Figure:
    """From rows of name, hazard and frequency, largest first. Past `most` names, the smallest are added up."""
    parts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name, hazard, value in rows:
        parts[name][hazard] += value
    ranked = sorted(parts.items(), key=lambda item: (0 if is_by_name else -sum(item[1].values()), item[0]))
    hazards = [hazard for hazard in style.HAZARD_COLOURS if any(part[hazard] for part in parts.values())]
    if len(ranked) > most:
        rest = ranked[most - 1 :]
        others = {hazard: sum(part[hazard] for _, part in rest) for hazard in hazards}
        ranked = [*ranked[: most - 1], (f"{len(rest):,} others", others)]
    series = [hazard_series(hazard, [part[hazard] for _, part in ranked]) for hazard in hazards]
    total = sum(sum(part.values()) for _, part in ranked) or 1
    ends = [percent(sum(part.values()) / total) for _, part in ranked]
    if len(parts) > most and sum(ranked[-1][1].values()) > 2 * sum(ranked[0][1].values()):
        # A bar for the rest would dwarf those that matter.
        series = [replace(one, values=[*one.values[:-1], None]) for one in series]
        ends[-1] += " together"
    return bars([name for name, _ in ranked], series, title, ends)


def hazard_series(hazard: str, values: Sequence[float | None]) -> Series:
    name = label(hazard).removesuffix(f" {HAZARDS[hazard].accident}")
    return Series(name, values, style.HAZARD_COLOURS[hazard])


def tornado(names: Sequence[str], series: Sequence[Series], title: str) -> Figure:
    """Bars to either side of zero."""
    x_axis = style.axis(title, zeroline=True, zerolinecolor=style.INK, nticks=6, tickangle=0)
    more = {"barmode": "overlay", "bargap": 0.3, "xaxis": x_axis, "yaxis": name_axis(names)}
    return {"data": _bar_traces(names, series), "layout": style.layout(rows_height_px(len(names)), **more)}


def paired_bars(names: Sequence[str], series: Sequence[Series], title: str) -> Figure:
    """Side by side, each with its value. Counts are given in full."""
    data = _bar_traces(names, series)
    for trace in data:
        words = [f"{value:,}" if isinstance(value, int) else figure(value) for value in trace["x"]]
        trace |= {"text": words, "textposition": "outside", "cliponaxis": False, "constraintext": "none"}
    x_axis = amount_axis(title, max(value or 0 for one in series for value in one.values) * 1.1, 8)
    more = {"barmode": "group", "bargap": 0.25, "xaxis": x_axis, "yaxis": name_axis(names)}
    return {"data": data, "layout": style.layout(rows_height_px(1.8 * len(names)), **more)}


def timetable(spans: Sequence[tuple[datetime, datetime]]) -> Figure:
    """Stretches of time as a calendar: a column for each day, and the hours downwards."""
    days, starts_h, lengths_h = [], [], []
    for start, end in spans:
        midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
        while midnight <= end:
            from_h, to_h = ((time - midnight) / timedelta(hours=1) for time in (start, end))
            days.append(midnight.date().isoformat())
            starts_h.append(max(from_h, 0))
            # A window of one moment still gets a line.
            lengths_h.append(max(min(to_h, 24) - max(from_h, 0), 0.1))
            midnight += timedelta(days=1)
    bar: dict[str, Any] = {"type": "bar", "x": days, "base": starts_h, "y": lengths_h, "marker": {"color": style.BLUE}}
    bar |= {"width": 0.8 * 86_400_000, "hoverinfo": "x"}
    axes = {
        "xaxis": style.axis(type="date", tickformat="%-d %b", showgrid=False),
        "yaxis": style.axis("Hour of entry (UTC)", range=[24, 0], dtick=6),
    }
    return {"data": [bar], "layout": style.layout(280, barmode="overlay", **axes)}


def amount_axis(title: str, high: float, most_ticks: int) -> dict[str, Any]:
    """From zero, with ticks that are written as the text writes its figures."""
    high = high or 1
    power = 10.0 ** math.floor(math.log10(high / most_ticks))
    step = next(step * power for step in (1, 2, 5, 10, 20) if step * power * most_ticks >= high)
    ticks = [step * number for number in range(most_ticks + 1)]
    names = [round_figure(tick) if step >= 1e-5 or not tick else _in_powers(tick) for tick in ticks]
    return style.axis(title, range=[0, high], tickvals=ticks, ticktext=names, tickangle=0)


def _in_powers(value: float) -> str:
    digits, exponent = f"{value:.1e}".split("e")
    return f"{digits.removesuffix('.0')} × 10<sup>−{-int(exponent)}</sup>"


def _end_labels(x: Sequence[float], words: Sequence[str]) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "text",
        "x": list(x),
        "y": list(range(len(x))),
        "text": [" " + style.text(word) for word in words],
        "textposition": "middle right",
        "textfont": {"color": style.MUTED},
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def log_axis(title: str, values: Iterable[float | None], most_ticks: int = 9) -> dict[str, Any]:
    powers = [math.log10(value) for value in values if value and value > 0] or [0]
    low, high = min(powers) - 0.15, max(powers) + 0.15
    steps = (1, 2, 5) if 3 * (high - low) <= most_ticks else (1,)
    decades = range(math.floor(low), math.ceil(high) + 1, 1 + int(high - low) // most_ticks)
    ticks = [float(f"{step}e{power}") for power in decades for step in steps]
    return style.axis(title, type="log", range=[low, high], tickvals=ticks, ticktext=[round_figure(t) for t in ticks])


def dots(names: Sequence[str], series: Sequence[Series], title: str, most_ticks: int = 9) -> Figure:
    """On a logarithmic axis, with a whisker where a series has an interval. Zero has no place there."""
    data: list[dict[str, Any]] = []
    symbols = ("circle", "diamond", "square", "triangle-up", "x", "cross")
    for at, one in enumerate(series):
        shift = (at - (len(series) - 1) / 2) * 0.7 / len(series)
        trace = {
            "type": "scatter",
            "mode": "markers",
            "name": style.text(one.name),
            "x": [value or None for value in one.values],
            "y": [place + shift for place in range(len(names))],
            "marker": {"color": one.colour, "size": 10, "symbol": symbols[at % len(symbols)]},
            "hovertext": [f"{style.text(one.name)}: {figure(value)}" for value in one.values],
            "hoverinfo": "text",
        }
        if one.low:
            above, below = _differences(one.high, one.values), _differences(one.values, one.low)
            trace["error_x"] = {"array": above, "arrayminus": below, "color": one.colour, "thickness": 1.6, "width": 4}
        data.append(trace)
    x_axis = log_axis(title, [value for one in series for value in (*one.values, *one.low, *one.high)], most_ticks)
    height_px = rows_height_px(len(names) * max(1.2, 0.6 * len(series)))
    y_axis = name_axis(names, 44) | {"minor": {"tick0": 0.5, "dtick": 1, "showgrid": True, "gridcolor": style.GRID}}
    return {"data": data, "layout": style.layout(height_px, xaxis=x_axis, yaxis=y_axis, showlegend=len(series) > 1)}


def _differences(first: Sequence[float | None], second: Sequence[float | None]) -> list[float]:
    return [0 if a is None or b is None else max(a - b, 0) for a, b in zip(first, second, strict=True)]


def lines(series: Sequence[Line], x_axis: Mapping[str, Any], y_axis: Mapping[str, Any], height_px: int = 320) -> Figure:
    data = [
        {
            "type": "scatter",
            "mode": "lines" if len(one.x) > 1 else "markers",
            "name": style.text(one.name, 26),
            "x": list(one.x),
            "y": list(one.y),
            "line": {"color": one.colour, "width": 2.2, "dash": one.dash},
            "hovertext": [f"{style.text(one.name)}: {figure(value)}" for value in one.y],
            "hoverinfo": "x+text",
        }
        for one in series
    ]
    return {"data": data, "layout": style.layout(height_px, xaxis=dict(x_axis), yaxis=dict(y_axis), showlegend=True)}


def in_turn(number: int) -> tuple[str, str]:
    """A colour and a dash for the line of that number."""
    return style.CATEGORIES[number % len(style.CATEGORIES)], ("solid", "dash", "dot", "dashdot")[number % 4]


def rose(rows: Sequence[tuple[float, int, float]], sector_width_deg: float) -> Figure:
    """From rows of direction, force and amount, as per cent of all."""
    total = sum(amount for _, _, amount in rows) or 1
    directions = sorted({direction for direction, _, _ in rows})
    shares = {name: dict.fromkeys(directions, 0.0) for _, name in _FORCE_BANDS}
    for direction, force, amount in rows:
        shares[next(name for top, name in _FORCE_BANDS if force <= top)][direction] += 100 * amount / total
    data = [
        {
            "type": "barpolar",
            "name": name,
            "theta": directions,
            "r": list(by_direction.values()),
            "width": sector_width_deg * 0.92,
            "marker": {"color": colour, "line": {"color": "white", "width": 0.5}},
            "hovertemplate": "From %{theta}: %{r:.1f} %",
        }
        for (name, by_direction), colour in zip(shares.items(), ("#d3e2ef", *style.AMOUNT_RAMP[1:]), strict=True)
    ]
    compass = {"tickvals": list(range(0, 360, 45)), "ticktext": ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]}
    quietest = min(directions, key=lambda direction: sum(band[direction] for band in shares.values()), default=0)
    radial: dict[str, Any] = {"angle": 90 - quietest, "tickangle": 90 - quietest, "showline": False}
    longest = max((sum(band[direction] for band in shares.values()) for direction in directions), default=1)
    ticks = amount_axis("", longest, 4)["tickvals"][1:]
    radial |= {"tickvals": ticks, "ticktext": [f"{tick:g} %" for tick in ticks]}
    polar = {
        "bgcolor": "white",
        "angularaxis": {"direction": "clockwise", "rotation": 90, "gridcolor": style.GRID, "linecolor": style.GRID}
        | compass,
        "radialaxis": {"gridcolor": style.GRID, "ticks": "", "tickfont": {"size": 10, "color": style.MUTED}} | radial,
    }
    legend = {"title": {"text": "Beaufort"}, "x": 1.08, "y": 0.5, "traceorder": "reversed"}
    margin = {"l": 28, "r": 8, "t": 26, "b": 26}
    return {"data": data, "layout": style.layout(320, polar=polar, legend=legend, margin=margin, dragmode=False)}
