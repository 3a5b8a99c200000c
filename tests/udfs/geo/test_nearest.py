import numpy as np

from searoom.udfs.geo.nearest import group_round_leaders, nearest_station


def test_the_nearest_station_may_lie_across_the_antimeridian():
    stations = {"station_lon": np.array([178.0, -179.9]), "station_lat": np.zeros(2)}

    assert list(nearest_station([179.9, 178.5], [0, 0], **stations)) == [1, 0]


def test_a_lone_station_needs_no_position():
    assert list(nearest_station([3], [54], station_lon=np.array([np.nan]), station_lat=np.array([np.nan]))) == [0]


def test_a_chain_of_near_points_does_not_collapse():
    chain_m = np.column_stack([np.arange(4) * 8.0, np.zeros(4)])

    assert list(group_round_leaders(chain_m, 10)) == [0, 0, 2, 2]
    assert list(group_round_leaders(chain_m, 10, order=np.array([1, 0, 2, 3]))) == [1, 1, 1, 3]
