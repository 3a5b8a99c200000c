"""Working space that is needed again and again."""

import math
from typing import Any

import numpy as np
import pyarrow as pa


def room(kind: type, *shape: int) -> Any:
    """Like `np.empty`, from Arrow's pool, which hands the same memory out again. The system would clear it anew."""
    return np.frombuffer(pa.allocate_buffer(math.prod(shape) * np.dtype(kind).itemsize), kind).reshape(shape)
