import numpy as np
import pytest

from searoom.udfs.geo.geodesy import wrapped_lon


@pytest.mark.parametrize(
    ("lon", "near_lon", "expected"), [(181, 0, -179), (-179, 170, 181), (179, -170, -181), (725, 0, 5), (180, 0, 180)]
)
def test_a_longitude_is_wrapped_to_the_near_side(lon, near_lon, expected):
    assert wrapped_lon(lon, near_lon) == expected


def test_a_longitude_that_needs_no_wrapping_keeps_every_digit():
    lon = np.random.default_rng(0).uniform(-170, 170, 1000)
    assert np.array_equal(wrapped_lon(lon, 7.3), lon)
