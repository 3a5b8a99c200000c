"""What is assumed of waves that are only partly known."""

import numpy as np
from numpy.typing import ArrayLike

from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats


@scalar_udf()
def assumed_tm02_s(tp_s: ArrayLike, tm02_per_tp: ArrayLike, hs_m: ArrayLike, tm02_per_root_hs: ArrayLike) -> Floats:
    """The mean wave period [s] where none is given: a Tp, or b √Hs where the peak period is not known either.

    Args:
        tp_s: Tp, the peak period, as recorded or from the Beaufort table. NaN if unknown. [s]
        tm02_per_tp: a, which the Pierson-Moskowitz spectrum puts at 0.71. [-]
        hs_m: Hs, the significant wave height. [m]
        tm02_per_root_hs: b, our assumption of a fully developed sea. [s/√m]
    """
    return np.where(np.isnan(tp_s), np.multiply(tm02_per_root_hs, np.sqrt(hs_m)), np.multiply(tm02_per_tp, tp_s))
