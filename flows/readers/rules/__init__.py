"""What makes a row of each input sound, whatever the format that it came in."""

from collections.abc import Callable

from searoom.flows.readers.rows import Rows
from searoom.flows.readers.rules import ais, common, hand_made, records, shapes
from searoom.flows.readers.source import Source

_DERIVE: dict[str, Callable[[Rows], None]] = {
    "ais": ais.derive,
    "ships": ais.derive,
    "hindcast": records.derive_weather,
    "currents": records.derive_current,
    "water_levels": records.blank_gap_codes,
    "bathymetry": records.derive_depth,
    "traffic": hand_made.derive_words,
    "wind_rose": hand_made.refuse_percent,
    "tide": hand_made.derive_words,
    "causation_factors": hand_made.derive_words,
}
_SIFT: dict[str, Callable[[Rows], None]] = {
    "ais": ais.sift_reports,
    "ships": ais.sift_ships,
    "hindcast": records.sift_gaps,
    "currents": records.sift_gaps,
    "water_levels": records.sift_gaps,
    "bathymetry": records.sift_gaps,
    "incidents": records.sift_incidents,
}


def apply_rules(rows: Rows, source: Source) -> None:
    """Derive the lake's columns, fill in, and set aside or refuse what is impossible."""
    if not len(rows):
        return
    shapes.derive(rows, source)
    common.fill(rows, source, in_lake=False)
    if derive := _DERIVE.get(source.input):
        derive(rows)
    common.fill(rows, source, in_lake=True)
    if sift := _SIFT.get(source.input):
        sift(rows)
    common.check_positions(rows, source)
    common.check_values(rows)
    if check := hand_made.CHECKS.get(source.input):
        check(rows)
    if source.input == "bathymetry" and source.area:
        records.clip_grid(rows, source.area)
