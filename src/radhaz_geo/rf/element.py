"""The power density of an antenna with no aperture, such as a Yagi, by the far-field formula."""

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
    """An antenna with no aperture. Distances are measured from its nearest part, which is L/2 from its centre."""

    length_m: float = 0.0
    is_length_stated: bool = True
    reflection: float = GROUND_REFLECTION
    envelope: Envelope = NO_PATTERN

    @property
    def size_m(self) -> float:
        """The length of the antenna, or half a wavelength if it has none."""
        return self.length_m or self.wavelength_m / 2

    @property
    def formula(self) -> str:
        """The name under which rf/field.py finds the formula for this antenna."""
        return "no aperture in a band" if self.band else "no aperture"

    @property
    def is_directional(self) -> bool:
        """Whether the antenna has a pattern. Without one, the full gain applies in every direction."""
        return self.envelope != NO_PATTERN

    @property
    def gain(self) -> float:
        """G, the gain as a ratio."""
        return from_db(self.gain_dbi)

    @property
    def nearest_m(self) -> float:
        """λ/2π, the distance within which the far-field formula has no meaning and the level is held constant."""
        return self.wavelength_m / (2 * math.pi)

    @property
    def strongest_mw_cm2(self) -> float:
        """The power density right at the antenna."""
        return self.axis_mw_cm2(0)

    def axis_mw_cm2(self, range_m: float) -> float:
        """Return the power density in the direction of maximum gain: ρPG / 4π·max(r − L/2, λ/2π)²."""
        return self.reflection * self.far_density_mw_cm2(
            max(range_m - self.length_m / 2, self.nearest_m), self.gain_dbi
        )

    def clearance_m(self, density_mw_cm2: float) -> float:
        """Return how far from the nearest part of the antenna the power density is this high, or 0 if it never is."""
        clearance_m = math.sqrt(self.reflection * self.far_density_mw_cm2(1, self.gain_dbi) / density_mw_cm2)
        return clearance_m if reaches(clearance_m, self.nearest_m) else 0.0

    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """Return how far from the centre of the antenna the power density is this high, or 0 if it never is."""
        clearance_m = self.clearance_m(density_mw_cm2)
        return clearance_m and clearance_m + self.length_m / 2
