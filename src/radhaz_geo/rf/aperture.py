"""A dish or a panel on its axis: FCC OET Bulletin 65, Edition 97-01, equations 11 to 18, then what diffraction adds."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from radhaz_geo.rf.radio import LIGHT_M_S, MW_CM2_PER_W_M2, Face, Radio, from_db, reaches

OFF_AXIS_FACTOR = 0.01


def ideal_gain(area_m2: float, frequency_hz: float) -> float:
    """Equation 15 at an efficiency of 1: G = 4πA/λ²."""
    return 4 * math.pi * area_m2 * (frequency_hz / LIGHT_M_S) ** 2


def area_of_m2(width_m: float, height_m: float, is_rectangle: bool) -> float:
    return width_m * height_m * (1 if is_rectangle else math.pi / 4)


@dataclass(frozen=True, kw_only=True)
class Aperture(Radio):
    """An ellipse or a rectangle. `is_enclosed` if a radome keeps people from the feed.

    One that `is_blocked` has a feed or a subreflector in its beam.
    """

    has_aperture = True
    is_blocked: ClassVar[bool] = False

    width_m: float
    height_m: float
    is_rectangle: bool = False
    efficiency: float
    efficiency_from: Literal["stated", "gain", "assumed"] = "stated"
    feed_distance_m: float
    feed_diameter_m: float | None = None
    is_enclosed: bool = False
    max_scan_deg: float = 0.0

    @property
    def diameter_m(self) -> float:
        """D."""
        return max(self.width_m, self.height_m)

    @property
    def size_m(self) -> float:
        return self.diameter_m

    @property
    def area_m2(self) -> float:
        """A."""
        return area_of_m2(self.width_m, self.height_m, self.is_rectangle)

    @property
    def face(self) -> Face:
        return Face(self.width_m, self.height_m, self.is_rectangle)

    @property
    def is_round_dish(self) -> bool:
        return self.width_m == self.height_m and not self.is_rectangle and self.has_feed

    @property
    def formula(self) -> str:
        shape = "round dish" if self.is_round_dish else "other aperture"
        return f"{self.method}, {shape}{' in a band' if self.band else ''}"

    @property
    def radome_radius_m(self) -> float:
        return 1.25 * self.radius_m if self.is_enclosed else 0.0

    @property
    def has_open_feed(self) -> bool:
        return self.has_feed and not self.is_enclosed

    @property
    def with_feed_enclosed(self) -> Self:
        return replace(self, is_enclosed=True)

    @property
    def with_feed_presumed(self) -> Self:
        """A feed of unknown size is taken for a horn two wavelengths across."""
        if not self.has_open_feed or self.feed_diameter_m:
            return self
        return replace(self, feed_diameter_m=self._presumed_feed_m)

    @property
    def _presumed_feed_m(self) -> float:
        return 2 * min(radio.wavelength_m for radio in self.across_band)

    @property
    def projection(self) -> float:
        """cos(max_scan): a steered beam leaves a smaller aperture."""
        return math.cos(math.radians(self.max_scan_deg))

    # The bulletin

    @property
    def surface_mw_cm2(self) -> float:
        """Equation 11: 4P/A."""
        return 4 * (self.power_w / self.area_m2 * MW_CM2_PER_W_M2) / self.projection

    @property
    def feed_mw_cm2(self) -> float | None:
        """Equation 11 on the area of the feed or subreflector."""
        return None if self.feed_diameter_m is None else self._in_a_horn_mw_cm2(self.feed_diameter_m)

    @property
    def presumed_feed_mw_cm2(self) -> float:
        """For a feed of unknown size: the same on a horn two wavelengths across."""
        return self._in_a_horn_mw_cm2(self._presumed_feed_m)

    def _in_a_horn_mw_cm2(self, diameter_m: float) -> float:
        return 16 * self.power_w / (math.pi * diameter_m**2) * MW_CM2_PER_W_M2

    @property
    def rim_mw_cm2(self) -> float:
        """P/A, between the rim and the ground. A panel has no rim."""
        return self.power_w / self.area_m2 * MW_CM2_PER_W_M2 if self.has_feed else 0.0

    @property
    def near_field_extent_m(self) -> float:
        """Equation 12: D²/4λ."""
        return self.diameter_m**2 / (4 * self.wavelength_m)

    @property
    def near_field_mw_cm2(self) -> float:
        """Equation 13: 4ηP/A."""
        return 4 * self.efficiency * self.radiated_w / self.area_m2 * MW_CM2_PER_W_M2 / self.projection

    @property
    def implied_efficiency(self) -> float:
        """Equation 14: the efficiency that the gain implies."""
        return from_db(self.gain_dbi) / ideal_gain(self.area_m2, self.frequency_hz)

    @property
    def far_field_start_m(self) -> float:
        """Equation 16: 0.6D²/λ."""
        return 0.6 * self.diameter_m**2 / self.wavelength_m

    @property
    def field_regions_m(self) -> tuple[float, float]:
        return self.near_field_extent_m, self.far_field_start_m

    @property
    def far_field_mw_cm2(self) -> float:
        """Equation 18 where the far field starts."""
        return self.far_density_mw_cm2(self.far_field_start_m, self.gain_dbi)

    # Diffraction

    @property
    def is_by_diffraction(self) -> bool:
        return self.method == "diffraction"

    @property
    def larger_efficiency(self) -> float:
        return max(self.efficiency, self.implied_efficiency)

    @property
    def aperture_mw_cm2(self) -> float:
        """U = ηP/A."""
        return self.larger_efficiency * self.radiated_w / self.area_m2 * MW_CM2_PER_W_M2 / self.projection

    @property
    def radius_m(self) -> float:
        """a, of the smallest circle around the aperture."""
        return (math.hypot(self.width_m, self.height_m) if self.is_rectangle else self.diameter_m) / 2

    @property
    def skew(self) -> float:
        """k = max(1, (0.48 + 0.15λ/W)/cos(max_scan)), with W the short side.

        Steered far, a beam spreads back toward the panel's normal, by more than the edge wave allows.
        """
        return (
            max(1.0, (0.48 + 0.15 * self._short_sides_in_a_wavelength) / self.projection) if self.max_scan_deg else 1.0
        )

    @property
    def gain_skew(self) -> float:
        """Where the projected short side is under 0.7λ that spread also tops the stated gain, by up to k."""
        return min(self.skew, max(1.0, 0.7 * self._short_sides_in_a_wavelength / self.projection))

    @property
    def _short_sides_in_a_wavelength(self) -> float:
        return self.wavelength_m / min(self.width_m, self.height_m)

    @property
    def tube_mw_cm2(self) -> float:
        """6U."""
        return 6 * self.aperture_mw_cm2

    @property
    def beam_at_1_m_mw_cm2(self) -> float:
        """PG/4π, with the gain of the larger efficiency."""
        gain = self.larger_efficiency * ideal_gain(self.area_m2, self.frequency_hz)
        return self.isotropic_at_1_m_mw_cm2 * gain * self.gain_skew

    @property
    def radiated_mw_cm2(self) -> float:
        """P/A outside the radome, which the feed's own radiation starts from."""
        return self.rim_mw_cm2 / from_db(self.radome_loss_db)

    @property
    def blocked_mw_cm2(self) -> float:
        """5P/A outside the radome, for a dish whose feed is in its beam."""
        return 5 * self.radiated_mw_cm2 if self.is_blocked else 0.0

    def blockage_mw_cm2(self, range_m: float) -> float:
        """min(5(P/A)·(1 + D/max(r, D/2)), PG/4πr²)."""
        near = self.blocked_mw_cm2 * (1 + self.diameter_m / max(range_m, self.diameter_m / 2))
        return min(near, self.beam_at_1_m_mw_cm2 / max(range_m, 1e-9) ** 2)

    # The same equations in constants that a band can take the greatest of. rf/methods/band.py explains them.

    @property
    def transition_at_1_m_mw_cm2(self) -> float:
        """T = S_nf·R_nf."""
        return self.near_field_mw_cm2 * self.near_field_extent_m

    @property
    def transition_end_at_1_m_mw_cm2(self) -> float:
        """K = S_nf·R_nf·R_ff."""
        return self.transition_at_1_m_mw_cm2 * self.far_field_start_m

    @property
    def far_field_at_1_m_mw_cm2(self) -> float:
        """F = PG/4π."""
        return self.far_density_mw_cm2(1.0, self.gain_dbi)

    @property
    def cone_slope(self) -> float:
        """D/R_ff, by which the main beam widens in the far field."""
        return self.diameter_m / self.far_field_start_m

    @property
    def crossing_mw_cm2(self) -> float:
        """X = ∛(F·U²·λ²), with the F of the diffraction method."""
        return (self.beam_at_1_m_mw_cm2 * (self.aperture_mw_cm2 * self.wavelength_m) ** 2) ** (1 / 3)

    # By its own method

    @property
    def feed_region_mw_cm2(self) -> float:
        return max(self.surface_mw_cm2, self.feed_mw_cm2 or 0.0) if self.has_open_feed else 0.0

    @property
    def face_mw_cm2(self) -> float:
        return 0.0 if self.has_feed else self.surface_mw_cm2

    @property
    def beyond_feed_mw_cm2(self) -> float:
        return max(self.axis_mw_cm2(0), self.rim_mw_cm2, self.face_mw_cm2)

    @property
    def strongest_mw_cm2(self) -> float:
        return max(self.beyond_feed_mw_cm2, self.feed_region_mw_cm2)

    def axis_mw_cm2(self, range_m: float) -> float:
        """Equations 13, 17 and 18, held up to the far-field value. By diffraction, B(r) or the blockage."""
        if self.is_by_diffraction:
            tube = min(self.tube_mw_cm2, self.beam_at_1_m_mw_cm2 / max(range_m, 1e-9) ** 2)
            return max(tube, self.blockage_mw_cm2(range_m))
        if range_m >= self.far_field_start_m:
            return self.far_density_mw_cm2(range_m, self.gain_dbi)
        transition = self.near_field_mw_cm2 * self.near_field_extent_m / max(range_m, self.near_field_extent_m)
        return max(transition, self.far_field_mw_cm2)

    def axis_distance_m(self, density_mw_cm2: float) -> float:
        if self.is_by_diffraction:
            far_m = math.sqrt(self.beam_at_1_m_mw_cm2 / density_mw_cm2)
            if reaches(max(self.tube_mw_cm2, self.blocked_mw_cm2), density_mw_cm2):
                return far_m
            if reaches(3 * self.blocked_mw_cm2, density_mw_cm2):
                return min(far_m, self.diameter_m / (density_mw_cm2 / self.blocked_mw_cm2 - 1))
            return 0.0
        if reaches(self.far_field_mw_cm2, density_mw_cm2):
            return self.far_field_start_m * math.sqrt(self.far_field_mw_cm2 / density_mw_cm2)
        if reaches(self.near_field_mw_cm2, density_mw_cm2):
            return min(self.near_field_extent_m * self.near_field_mw_cm2 / density_mw_cm2, self.far_field_start_m)
        return 0.0

    def reach_m(self, density_mw_cm2: float) -> float:
        return max(super().reach_m(density_mw_cm2), self.feed_distance_m)
