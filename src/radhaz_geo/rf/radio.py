"""What every kind of antenna has, on its axis. Plain Python, so that `study` need not load numpy.

Densities are in mW/cm².
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

from radhaz_geo.rf.envelope import OET65, Envelope
from radhaz_geo.rf.limits import Limit, public_limit_mw_cm2

LIGHT_M_S = 299_792_458.0
MW_CM2_PER_W_M2 = 0.1

MethodName = Literal["oet65", "diffraction"]
METHODS: dict[MethodName, str] = {"oet65": "FCC OET Bulletin 65", "diffraction": "the diffraction method"}


def from_db(decibels: float) -> float:
    return 10 ** (decibels / 10)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


@dataclass(frozen=True, kw_only=True)
class Radio(ABC):
    """`kind` is the site file's `type`, and `power_w` the mean power at the feed."""

    kind: str
    frequency_hz: float
    power_w: float
    gain_dbi: float
    radome_loss_db: float = 0.0
    envelope: Envelope = OET65
    method: MethodName = "oet65"

    @property
    @abstractmethod
    def size_m(self) -> float:
        """Its longest dimension."""

    @property
    @abstractmethod
    def strongest_mw_cm2(self) -> float:
        """The highest density anywhere that a zone shows."""

    @abstractmethod
    def axis_mw_cm2(self, range_m: float) -> float:
        """It never rises with range."""

    @abstractmethod
    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """How far from its centre the beam holds this density; 0 if it never does."""

    def reach_m(self, density_mw_cm2: float) -> float:
        """A range beyond which no term gives this density, in any direction."""
        return max(self.axis_distance_m(density_mw_cm2), self.size_m)

    @property
    def is_directional(self) -> bool:
        return True

    @property
    def wavelength_m(self) -> float:
        return LIGHT_M_S / self.frequency_hz

    @property
    def radiated_w(self) -> float:
        """The power outside the radome."""
        return self.power_w / from_db(self.radome_loss_db)

    def far_density_mw_cm2(self, range_m: float, gain_dbi: float) -> float:
        """Equation 18 of OET Bulletin 65: PG/4πR²."""
        return self.radiated_w * from_db(gain_dbi) / (4 * math.pi * range_m**2) * MW_CM2_PER_W_M2

    @property
    def isotropic_at_1_m_mw_cm2(self) -> float:
        return self.far_density_mw_cm2(1.0, 0.0)

    def limit_mw_cm2(self, limit: Limit) -> float:
        return public_limit_mw_cm2(self.frequency_hz) * limit.times_public

    def limit_distance_m(self, limit: Limit) -> float:
        return self.axis_distance_m(self.limit_mw_cm2(limit))
