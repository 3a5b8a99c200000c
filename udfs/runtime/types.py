"""The arrays and tables that the models pass to each other."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Vectors = NDArray[np.complex128]
"""East as the real part and north as the imaginary."""
Table = Mapping[str, NDArray[Any]]
"""Columns of equal length. A null number is NaN, null text is None, and a time is datetime64."""
Record = Mapping[str, Any]
"""Single values by name. Null is None."""
Columns = Mapping[str, str]
"""Column name → DuckDB type."""
