"""One antenna on its axis: FCC OET Bulletin 65, Edition 97-01, equations 11 to 18.

Plain Python, so that `study` need not load numpy. Densities are in mW/cm².
"""

import math
from dataclasses import dataclass

from radhaz_geo.rf.envelope import OET65, Envelope
from radhaz_geo.rf.limits import Limit, public_limit_mw_cm2

LIGHT_M_S = 299_792_458.0
MW_CM2_PER_W_M2 = 0.1
OFF_AXIS_FACTOR = 0.01


def from_db(decibels: float) -> float:
    return 10 ** (decibels / 10)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def ideal_gain(area_m2: float, frequency_hz: float) -> float:
    """Equation 15 at an efficiency of 1: G = 4πA/λ²."""
    return 4 * math.pi * area_m2 * (frequency_hz / LIGHT_M_S) ** 2


@dataclass(frozen=True)
class Radio:
    """`diameter_m` is the aperture's longest dimension, and `power_w` the mean power at the feed."""

    diameter_m: float
    area_m2: float
    frequency_hz: float
    power_w: float
    gain_dbi: float
    efficiency: float
    feed_distance_m: float
    feed_diameter_m: float | None = None
    radome_loss_db: float = 0.0
    envelope: Envelope = OET65

    @property
    def wavelength_m(self) -> float:
        return LIGHT_M_S / self.frequency_hz

    @property
    def implied_efficiency(self) -> float:
        """Equation 14: the efficiency that the gain implies."""
        return from_db(self.gain_dbi) / ideal_gain(self.area_m2, self.frequency_hz)

    @property
    def radiated_w(self) -> float:
        """The power outside the radome."""
        return self.power_w / from_db(self.radome_loss_db)

    @property
    def near_field_extent_m(self) -> float:
        """Equation 12: D²/4λ."""
        return self.diameter_m**2 / (4 * self.wavelength_m)

    @property
    def far_field_start_m(self) -> float:
        """Equation 16: 0.6D²/λ."""
        return 0.6 * self.diameter_m**2 / self.wavelength_m

    @property
    def rim_mw_cm2(self) -> float:
        """P/A, between the rim and the ground."""
        return self.power_w / self.area_m2 * MW_CM2_PER_W_M2

    @property
    def surface_mw_cm2(self) -> float:
        """Equation 11: 4P/A."""
        return 4 * self.rim_mw_cm2

    @property
    def feed_mw_cm2(self) -> float | None:
        """Equation 11 on the area of the feed or subreflector."""
        if self.feed_diameter_m is None:
            return None
        return 16 * self.power_w / (math.pi * self.feed_diameter_m**2) * MW_CM2_PER_W_M2

    @property
    def feed_region_mw_cm2(self) -> float:
        return max(self.surface_mw_cm2, self.feed_mw_cm2 or 0.0)

    @property
    def presumed_feed_mw_cm2(self) -> float:
        """For a feed of unknown size: equation 11 on a horn two wavelengths across."""
        return 4 * self.power_w / (math.pi * self.wavelength_m**2) * MW_CM2_PER_W_M2

    @property
    def near_field_mw_cm2(self) -> float:
        """Equation 13: 4ηP/A."""
        return 4 * self.efficiency * self.radiated_w / self.area_m2 * MW_CM2_PER_W_M2

    @property
    def far_field_mw_cm2(self) -> float:
        """Equation 18 where the far field starts."""
        return self.far_density_mw_cm2(self.far_field_start_m, self.gain_dbi)

    @property
    def isotropic_at_1_m_mw_cm2(self) -> float:
        """Equation 18 at 1 m and 0 dBi."""
        return self.far_density_mw_cm2(1.0, 0.0)

    def far_density_mw_cm2(self, range_m: float, gain_dbi: float) -> float:
        """Equation 18: PG/4πR²."""
        return self.radiated_w * from_db(gain_dbi) / (4 * math.pi * range_m**2) * MW_CM2_PER_W_M2

    def axis_mw_cm2(self, range_m: float) -> float:
        """Equations 13, 17 and 18, held up to the far-field value so that the density never rises with range."""
        if range_m >= self.far_field_start_m:
            return self.far_density_mw_cm2(range_m, self.gain_dbi)
        transition = self.near_field_mw_cm2 * self.near_field_extent_m / max(range_m, self.near_field_extent_m)
        return max(transition, self.far_field_mw_cm2)

    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """How far along the axis the beam holds this density; 0 if it never does."""
        if self.far_field_mw_cm2 >= density_mw_cm2:
            return self.far_field_start_m * math.sqrt(self.far_field_mw_cm2 / density_mw_cm2)
        if self.near_field_mw_cm2 >= density_mw_cm2:
            return min(self.near_field_extent_m * self.near_field_mw_cm2 / density_mw_cm2, self.far_field_start_m)
        return 0.0

    def limit_mw_cm2(self, limit: Limit) -> float:
        return public_limit_mw_cm2(self.frequency_hz) * limit.times_public

    def limit_distance_m(self, limit: Limit) -> float:
        return self.axis_distance_m(self.limit_mw_cm2(limit))

    def reach_m(self, density_mw_cm2: float) -> float:
        """A range beyond which no term gives this density, in any direction."""
        return max(self.axis_distance_m(density_mw_cm2), self.diameter_m, self.feed_distance_m)
