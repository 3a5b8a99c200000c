"""Impact energy, E = ½ m (1 + a) v², where a is the added mass over the displacement."""

import numpy as np

from searoom.udfs.drifting.energy import kinetic_energy_mj
from searoom.udfs.registry import scalar_udf
from searoom.udfs.runtime.types import Floats


@scalar_udf()
def collision_energy_mj(
    mass_t: Floats,
    speed_m_s: Floats,
    speed_sd_m_s: Floats,
    other_mass_t: Floats,
    other_speed_m_s: Floats,
    other_speed_sd_m_s: Floats,
    angle_deg: Floats,
) -> Floats:
    """Mean energy that two ships lose when they stay together after the blow: that of their reduced mass. [MJ]

    E = ½ · m₁ m₂ / (m₁ + m₂) · (v₁² + v₂² - 2 v₁ v₂ cos θ + σ₁² + σ₂²), by the conservation of momentum

    Args:
        mass_t, other_mass_t: m, with the added mass. [t]
        speed_m_s, other_speed_m_s: v, the mean speed. [m/s]
        speed_sd_m_s, other_speed_sd_m_s: σ, the standard deviation of the speed. [m/s]
        angle_deg: θ, between the courses, so that head-on is 180. [°]
    """
    along_m_s = speed_m_s - other_speed_m_s * np.cos(np.radians(angle_deg))
    across_m_s = other_speed_m_s * np.sin(np.radians(angle_deg))
    relative_m_s = np.sqrt(along_m_s**2 + across_m_s**2 + speed_sd_m_s**2 + other_speed_sd_m_s**2)
    return kinetic_energy_mj(mass_t * other_mass_t / (mass_t + other_mass_t), relative_m_s)
