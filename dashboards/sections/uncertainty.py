"""How sure the figures are."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import subjects
from searoom.dashboards.wording import NO_FIGURE, label, round_figure, shortened

_MOST_RANGES = 12
_MOST_TORNADOES = 3


def blocks(marts: Marts) -> Iterator[Block]:
    hazard = marts.selection.hazard or "all"
    ranges = [
        row
        for subject in subjects.leading(marts, _MOST_RANGES)
        for row in marts.rows(
            "from chosen.risk_uncertainty where scope = ? and subject = ? and hazard = ? and p05_per_year > 0",
            *subject,
            hazard,
        )
    ]
    if not ranges:
        yield missing(marts, "link_risk", "ranges", "there is no frequency above zero")
        return
    yield Text(
        "The rates of failure and error, and the chances of repair and anchoring, are known only roughly. The ranges "
        "come from varying them all together, and hold nine outcomes in ten. They do not cover a fault in the inputs, "
        "or the choice of model. The bars show what each parameter does alone."
    )
    series = charts.Series(
        "Return period",
        [1 / row.frequency_per_year for row in ranges],
        low=[1 / row.p95_per_year for row in ranges],
        high=[1 / row.p05_per_year for row in ranges],
    )
    names = ["All accidents in the area" if row.scope == "study" and hazard == "all" else row.subject for row in ranges]
    figure = charts.dots(names, [series], "Return period (years)")
    yield Chart("ranges", "Return periods, from the 5th to the 95th percentile. Further right is safer.", figure)
    for number, subject in enumerate(subjects.leading(marts, _MOST_TORNADOES)):
        yield from _sensitivity(marts, f"sensitivity-{number}", subject, hazard)
    yield from _parameters(marts)


def _sensitivity(marts: Marts, key: str, subject: Row, hazard: str) -> Iterator[Block]:
    rows = marts.rows(
        """from chosen.sensitivity
        where scope = ? and subject = ? and hazard = ? and frequency_per_year > 0 order by rank, parameter""",
        *subject,
        hazard,
    )
    if rows:
        low = charts.Series("Set low", [100 * (r.low_per_year / r.frequency_per_year - 1) for r in rows], style.SKY)
        high = charts.Series("Set high", [100 * (r.high_per_year / r.frequency_per_year - 1) for r in rows], style.BLUE)
        figure = charts.tornado([label(row.parameter) for row in rows], [low, high], "Change in the frequency (%)")
        what = subjects.title(subject) if hazard == "all" else f"{label(hazard).lower()}, {subject.subject}"
        yield Chart(key, f"Sensitivity of {shortened(what, 80)}.", figure, is_half=True)


def _parameters(marts: Marts) -> Iterator[Block]:
    rows = marts.rows(
        "select distinct parameter, setting, low_factor, high_factor, source from chosen.sensitivity order by all"
    )
    if rows:
        yield Table(
            "parameters",
            "How far each parameter is varied, as factors at its 5th and 95th percentile.",
            ["Parameter", "Setting"],
            ["Low", "High"],
            [
                [
                    *(label(row.parameter), row.setting or NO_FIGURE),
                    *(NO_FIGURE if x is None else f"× {round_figure(x)}" for x in (row.low_factor, row.high_factor)),
                    row.source or "",
                ]
                for row in rows
            ],
            ["Source"],
        )
