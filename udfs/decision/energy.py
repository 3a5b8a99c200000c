"""The energy of a collision between two ships."""

import numpy as np

from searoom.udfs.drifting.energy import kinetic_energy_mj
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats, Table


@scalar_udf()
def collision_energy_mj(one: Table, other: Table, angle_deg: Floats) -> Floats:
    """The mean energy [MJ] that two ships lose when they stay together after the blow: that of their reduced mass.

    E = ½ · m₁ m₂ / (m₁ + m₂) · (v₁² + v₂² - 2 v₁ v₂ cos θ + σ₁² + σ₂²), by the conservation of momentum

    Args:
        one, other: Each ship's mass_t (m, with the added mass) [t], and the mean speed_m_s (v) and the standard
            deviation speed_sd_m_s (σ) of its speed [m/s].
        angle_deg: θ, between the courses, so that head-on is 180. [°]
    """
    along_m_s = one["speed_m_s"] - other["speed_m_s"] * np.cos(np.radians(angle_deg))
    across_m_s = other["speed_m_s"] * np.sin(np.radians(angle_deg))
    relative_m_s = np.sqrt(along_m_s**2 + across_m_s**2 + one["speed_sd_m_s"] ** 2 + other["speed_sd_m_s"] ** 2)
    return kinetic_energy_mj(one["mass_t"] * other["mass_t"] / (one["mass_t"] + other["mass_t"]), relative_m_s)
