"""Positions as WKB, quickly enough for millions."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from searoom.udfs.registry import arrow_udf

_POINT = np.dtype([("is_little_endian", "u1"), ("kind", "<u4"), ("lon", "<f8"), ("lat", "<f8")])


@arrow_udf("blob")
def point_wkb(lon: pa.Array, lat: pa.Array) -> pa.Array:
    """Null where either is null. Layout: OGC, Simple Feature Access, part 1."""
    points = np.ones(len(lon), _POINT)
    points["lon"], points["lat"] = lon.to_numpy(zero_copy_only=False), lat.to_numpy(zero_copy_only=False)
    blobs = pa.Array.from_buffers(pa.binary(_POINT.itemsize), len(lon), [None, pa.py_buffer(points.view(np.uint8))])
    if lon.null_count or lat.null_count:
        blobs = pc.if_else(pc.and_(lon.is_valid(), lat.is_valid()), blobs, None)
    return blobs.cast(pa.binary())
