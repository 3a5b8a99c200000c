"""Bringing water levels to the datum of a channel's depths."""

from searoom.udfs.registry import ModelInputError, table_udf
from searoom.udfs.runtime.types import Record

UNSTATED = "unstated"


@table_udf(offsets={"offset_m": "double"})
def datum_offset(
    *, depth_datums: list[str | None], level_datums: list[str | None], stated_offset_m: float | None
) -> Record:
    """The height of the water levels' datum above that of the depths: as stated, or zero for one and the same. [m]"""
    of_depths, of_levels = _names(depth_datums), _names(level_datums)
    if len(of_depths) == len(of_levels) == 1:
        if stated_offset_m is not None:
            return {"offsets": {"offset_m": [stated_offset_m]}}
        if of_depths == of_levels != [UNSTATED]:
            return {"offsets": {"offset_m": [0.0]}}
    raise ModelInputError(
        f"the datum of the channels' depths is {' and '.join(of_depths)}, and that of water_levels is "
        f"{' and '.join(of_levels)}. Give both inputs one and the same `datum`, or give channel.datum_offset_m: the "
        "height of the datum of the water levels above that of the depths."
    )


def _names(datums: list[str | None]) -> list[str]:
    return sorted({UNSTATED if datum is None else datum.strip().upper() for datum in datums})
