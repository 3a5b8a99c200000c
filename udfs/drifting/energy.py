"""The energy that a ship brings to a contact."""

from searoom.udfs.runtime.types import Floats

_KG_PER_T, _J_PER_MJ = 1e3, 1e6


def kinetic_energy_mj(mass_t: Floats, speed_m_s: Floats) -> Floats:
    """E = ½ m v². [MJ]

    Args:
        mass_t: m, the displacement, with any added mass that is to count. [t]
        speed_m_s: v. [m/s]
    """
    return mass_t * speed_m_s**2 / (2 * _J_PER_MJ / _KG_PER_T)
