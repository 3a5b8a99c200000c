"""The sums that the kernels keep, and those sums as tables."""

from typing import NamedTuple

import numpy as np

from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.types import Floats, Ints, Table

ENERGY_BINS_PER_DECADE = 20
_LEAST_ENERGY_MJ, _ENERGY_BINS = 1e-4, 10 * ENERGY_BINS_PER_DECADE

BY_CLASS = {
    "target_no": "integer",
    "class_no": "integer",
    "frequency_per_year": "double",
    "unshielded_per_year": "double",
    "kinetic_energy_mj": "double",
}
BY_ENERGY = {
    "target_no": "integer",
    "energy_bin": "integer",
    "frequency_per_year": "double",
    "kinetic_energy_mj": "double",
}


class Tally(NamedTuple):
    """Yearly frequencies. The first axis is a slot for each target that the job can reach."""

    by_class: Floats
    """By class from `first_class` on: first contacts, unshielded contacts, and first contacts times their energy."""
    by_energy: Floats
    """First contacts, and the same times their energy."""
    by_wind: Floats
    first_class: int

    @classmethod
    def of(cls, slot_count: int, class_nos: Ints, wind_count: int = 0) -> "Tally":
        by_class = np.zeros((slot_count, np.ptp(class_nos) + 1, 3))
        return cls(
            by_class, np.zeros((slot_count, _ENERGY_BINS, 2)), np.zeros((slot_count, wind_count)), int(class_nos.min())
        )

    def tables(self, target_nos: Ints) -> dict[str, Table]:
        """The rows that are not zero. `target_nos` gives each slot its target."""
        slot, row = np.nonzero(self.by_class[:, :, 1])
        first, unshielded, energy = self.by_class[slot, row].T
        energy_slot, energy_bin = np.nonzero(self.by_energy[:, :, 0])
        frequency, bin_energy = self.by_energy[energy_slot, energy_bin].T
        mean_energy = np.divide(energy, first, out=np.zeros(len(first)), where=first > 0)
        by_class = (
            target_nos[slot].astype(np.int32),
            (row + self.first_class).astype(np.int32),
            first,
            unshielded,
            mean_energy,
        )
        by_energy = (target_nos[energy_slot], energy_bin, frequency, bin_energy / frequency)
        return {
            "by_class": dict(zip(BY_CLASS, by_class, strict=True)),
            "by_energy": dict(zip(BY_ENERGY, by_energy, strict=True)),
        }


def energy_bin_of(energy_mj: Floats) -> Ints:
    decades = np.log10(np.maximum(energy_mj, _LEAST_ENERGY_MJ) / _LEAST_ENERGY_MJ)
    return np.minimum(decades * ENERGY_BINS_PER_DECADE, _ENERGY_BINS - 1).astype(np.int64)


@step
def count_contact(
    tally: Tally, slot: int, class_no: int, first: float, unshielded: float, energy_mj: float, energy_bin: int
) -> None:
    row = class_no - tally.first_class
    tally.by_class[slot, row, 0] += first
    tally.by_class[slot, row, 1] += unshielded
    tally.by_class[slot, row, 2] += first * energy_mj
    tally.by_energy[slot, energy_bin, 0] += first
    tally.by_energy[slot, energy_bin, 1] += first * energy_mj
