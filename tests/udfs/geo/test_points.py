import pyarrow as pa
import shapely

from searoom.udfs.geo.points import point_wkb


def test_a_point_has_the_bytes_that_shapely_gives_it_and_half_a_position_has_none():
    lon, lat = pa.array([9.0, -179.123456789, None, 3.0]), pa.array([9.0, 54.3, 1.0, None])

    assert point_wkb(lon[1:], lat[1:]).to_pylist() == [shapely.Point(-179.123456789, 54.3).wkb, None, None]
    assert point_wkb(lon[:1], lat[:1]).to_pylist() == [shapely.Point(9, 9).wkb]
