import pytest

from searoom.udfs.channel.datums import datum_offset
from searoom.udfs.registry import ModelInputError


def offset_m(depth_datums, level_datums, stated_offset_m=None):
    found = datum_offset(depth_datums=depth_datums, level_datums=level_datums, stated_offset_m=stated_offset_m)
    return found["offsets"]["offset_m"][0]


def test_one_datum_needs_no_offset_and_a_stated_one_holds():
    assert offset_m(["LAT", "lat "], ["Lat"]) == 0
    assert offset_m(["LAT"], ["MSL"], 2.0) == 2


def test_different_datums_need_an_offset():
    with pytest.raises(ModelInputError, match="depths is LAT, and that of water_levels is MSL"):
        offset_m(["LAT"], ["MSL"])


def test_unstated_datums_are_not_taken_to_be_the_same():
    with pytest.raises(ModelInputError, match="depths is unstated"):
        offset_m([None], [None])


def test_one_offset_cannot_serve_two_datums():
    with pytest.raises(ModelInputError, match="water_levels is MSL and NAP"):
        offset_m(["LAT"], ["NAP", "MSL"], 2.0)
