import numpy as np
import pytest
from scipy import stats

from searoom.udfs.drifting import repair
from support.contact_case import samson_constants, settings


def still_broken(hours, **given):
    return repair.still_broken(hours, settings=settings("drift", **given), constants=samson_constants())


def test_samsons_repair_functions():
    assert still_broken([0.1, 0.25, 6]) == pytest.approx([1, 1, 0.104], abs=2e-4)
    over_2_h, over_6_h = still_broken([2, 6], repair="exponential")
    assert (over_2_h - over_6_h) / over_6_h == pytest.approx(3, rel=1e-3)


def test_iwraps_repair_functions_are_scipys():
    hours = np.array([0, 0.3, 2, 7])
    lognormal = stats.lognorm(np.sqrt(np.log(1 + 1.5**2)), scale=2 / np.sqrt(1 + 1.5**2))

    assert (lognormal.mean(), lognormal.std()) == pytest.approx((2, 3))
    assert still_broken(hours, repair="lognormal", repair_mean_h=2, repair_sd_h=3) == pytest.approx(lognormal.sf(hours))
    assert still_broken(hours, repair="weibull") == pytest.approx(stats.weibull_min(0.5, scale=0.605).sf(hours))
