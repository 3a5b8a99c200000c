import numpy as np
import pytest

from searoom.udfs.drifting import anchor
from support.contact_case import seed, settings

BEAUFORT_SCALE = seed("beaufort")


def anchor_failure(name, **given):
    arguments = {"beaufort": np.arange(12), "size_class": 5, "drift_speed_kn": 1.0} | given
    rules = settings("drift", anchor=name)
    return anchor.anchor_failure(
        **arguments, settings=rules, beaufort_scale=BEAUFORT_SCALE, size_classes=seed("size_classes")
    )


def test_anchor_failures_are_those_of_table_6_3():
    first = np.array([0.01, 0.01, 0.01, 0.01, 0.05, 0.1, 0.18, 0.3, 0.5, 0.7, 0.9, 1])

    assert anchor_failure("beaufort-1") == pytest.approx(first)
    assert anchor_failure("beaufort-2") == pytest.approx([*first[:4], *0.7 * first[4:]])


def test_anchoring_before_2005_holds_up_to_the_speed_of_table_6_2():
    found = anchor_failure(
        "speed", beaufort=5, size_class=np.array([1, 1, 8, 8]), drift_speed_kn=[1.9, 2.0, 0.48, 0.49]
    )

    assert list(found) == [0, 1, 0, 1]


@pytest.mark.parametrize("unset", [None, np.nan])
def test_the_stricter_depth_limit_holds_and_none_is_as_nan(unset):
    def limits(metres, draughts):
        return {"anchor_max_depth_m": metres, "anchor_max_depth_draughts": draughts}

    cases = [limits(unset, unset), limits(40, unset), limits(unset, 7), limits(40, 7)]

    found = [list(anchor.max_anchoring_depth_m([5, 10], case)) for case in cases]
    assert found == [[np.inf, np.inf], [40, 40], [35, 70], [35, 40]]
    assert [anchor.has_depth_limit(case) for case in cases] == [False, True, True, True]
