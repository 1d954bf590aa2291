"""An antenna with no aperture, such as a Yagi: the bulletin's far-field formula, from its nearest part."""

import math
from dataclasses import dataclass

from radhaz_geo.rf.envelope import Envelope
from radhaz_geo.rf.radio import Radio, from_db, reaches

# OET Bulletin 65's allowance for a reflection from the ground: 1.6 times the field.
GROUND_REFLECTION = 2.56
# Higher than any gain, which then holds at every angle.
NO_PATTERN = Envelope("the full gain in every direction", ((1e-4, 200.0), (180.0, 200.0)))


@dataclass(frozen=True, kw_only=True)
class Element(Radio):
    length_m: float = 0.0
    is_length_stated: bool = True
    reflection: float = GROUND_REFLECTION
    envelope: Envelope = NO_PATTERN

    @property
    def size_m(self) -> float:
        """Without a length, half a wavelength is the least that it can be."""
        return self.length_m or self.wavelength_m / 2

    @property
    def formula(self) -> str:
        return "no aperture in a band" if self.band else "no aperture"

    @property
    def is_directional(self) -> bool:
        return self.envelope != NO_PATTERN

    @property
    def gain(self) -> float:
        return from_db(self.gain_dbi)

    @property
    def nearest_m(self) -> float:
        """λ/2π. Nearer than that the formula has no meaning, so the level is held."""
        return self.wavelength_m / (2 * math.pi)

    @property
    def strongest_mw_cm2(self) -> float:
        return self.axis_mw_cm2(0)

    def axis_mw_cm2(self, range_m: float) -> float:
        """ρPG / 4π·max(r − L/2, λ/2π)²."""
        return self.reflection * self.far_density_mw_cm2(
            max(range_m - self.length_m / 2, self.nearest_m), self.gain_dbi
        )

    def clearance_m(self, density_mw_cm2: float) -> float:
        """How far from its nearest part it gives this density; 0 if it never does."""
        clearance_m = math.sqrt(self.reflection * self.far_density_mw_cm2(1, self.gain_dbi) / density_mw_cm2)
        return clearance_m if reaches(clearance_m, self.nearest_m) else 0.0

    def axis_distance_m(self, density_mw_cm2: float) -> float:
        clearance_m = self.clearance_m(density_mw_cm2)
        return clearance_m and clearance_m + self.length_m / 2
