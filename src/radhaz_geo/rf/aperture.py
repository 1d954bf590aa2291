"""The on-axis power density of a dish or a panel, by OET Bulletin 65 and by the diffraction method.

The equation numbers are those of FCC OET Bulletin 65, Edition 97-01. The symbols are those of docs/method.md.
"""

import math
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from radhaz_geo.rf.radio import LIGHT_M_S, MW_CM2_PER_W_M2, Face, Radio, from_db, reaches

OFF_AXIS_FACTOR = 0.01


def ideal_gain(area_m2: float, frequency_hz: float) -> float:
    """Return the gain of an aperture at an efficiency of 1: G = 4πA/λ² (equation 15)."""
    return 4 * math.pi * area_m2 * (frequency_hz / LIGHT_M_S) ** 2


def area_of_m2(width_m: float, height_m: float, is_rectangle: bool) -> float:
    """Return the area of a rectangle, or of the ellipse that fits inside it."""
    return width_m * height_m * (1 if is_rectangle else math.pi / 4)


@dataclass(frozen=True, kw_only=True)
class Aperture(Radio):
    """An antenna with an elliptical or rectangular aperture, such as a dish or a panel.

    `is_enclosed` says that a radome keeps people from the feed. `is_blocked` says that a feed or a subreflector stands
    in the beam.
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
        """D, the longest dimension of the aperture."""
        return max(self.width_m, self.height_m)

    @property
    def size_m(self) -> float:
        """The longest dimension of the antenna, which is D."""
        return self.diameter_m

    @property
    def area_m2(self) -> float:
        """A, the physical area of the aperture."""
        return area_of_m2(self.width_m, self.height_m, self.is_rectangle)

    @property
    def face(self) -> Face:
        """The size and shape of the aperture, for drawings."""
        return Face(self.width_m, self.height_m, self.is_rectangle)

    @property
    def is_round_dish(self) -> bool:
        """Whether the antenna is a circular reflector, for which the formulas need no edge wave."""
        return self.width_m == self.height_m and not self.is_rectangle and self.has_feed

    @property
    def formula(self) -> str:
        """The name under which rf/field.py finds the formula for this antenna."""
        shape = "round dish" if self.is_round_dish else "other aperture"
        return f"{self.method}, {shape}{' in a band' if self.band else ''}"

    @property
    def radome_radius_m(self) -> float:
        """The radius at which a radome is drawn, or 0 without one."""
        return 1.25 * self.radius_m if self.is_enclosed else 0.0

    @property
    def has_open_feed(self) -> bool:
        """Whether a person could get between the feed and the reflector."""
        return self.has_feed and not self.is_enclosed

    @property
    def with_feed_enclosed(self) -> Self:
        """The same antenna, with its feed region out of reach."""
        return replace(self, is_enclosed=True)

    @property
    def with_feed_presumed(self) -> Self:
        """The same antenna, with a feed of unknown size replaced by a horn two wavelengths across."""
        if not self.has_open_feed or self.feed_diameter_m:
            return self
        return replace(self, feed_diameter_m=self._presumed_feed_m)

    @property
    def _presumed_feed_m(self) -> float:
        return 2 * min(radio.wavelength_m for radio in self.across_band)

    @property
    def projection(self) -> float:
        """cos(max_scan), the fraction of the aperture that remains when the beam is steered fully."""
        return math.cos(math.radians(self.max_scan_deg))

    # The bulletin

    @property
    def surface_mw_cm2(self) -> float:
        """The power density at the surface of the aperture: 4P/A (equation 11)."""
        return 4 * (self.power_w / self.area_m2 * MW_CM2_PER_W_M2) / self.projection

    @property
    def feed_mw_cm2(self) -> float | None:
        """The power density at the feed or subreflector (equation 11), or None if its size is not given."""
        return None if self.feed_diameter_m is None else self._in_a_horn_mw_cm2(self.feed_diameter_m)

    @property
    def presumed_feed_mw_cm2(self) -> float:
        """The power density at the smallest plausible feed, a horn two wavelengths across."""
        return self._in_a_horn_mw_cm2(self._presumed_feed_m)

    def _in_a_horn_mw_cm2(self, diameter_m: float) -> float:
        return 16 * self.power_w / (math.pi * diameter_m**2) * MW_CM2_PER_W_M2

    @property
    def rim_mw_cm2(self) -> float:
        """The power density between the rim and the ground: P/A. It is 0 for a panel, which has no rim."""
        return self.power_w / self.area_m2 * MW_CM2_PER_W_M2 if self.has_feed else 0.0

    @property
    def near_field_extent_m(self) -> float:
        """The length of the near field: R_nf = D²/4λ (equation 12)."""
        return self.diameter_m**2 / (4 * self.wavelength_m)

    @property
    def near_field_mw_cm2(self) -> float:
        """The on-axis power density in the near field: S_nf = 4ηP/A (equation 13)."""
        return 4 * self.efficiency * self.radiated_w / self.area_m2 * MW_CM2_PER_W_M2 / self.projection

    @property
    def implied_efficiency(self) -> float:
        """The aperture efficiency that the gain implies: η = Gλ²/4πA (equation 14)."""
        return from_db(self.gain_dbi) / ideal_gain(self.area_m2, self.frequency_hz)

    @property
    def far_field_start_m(self) -> float:
        """The distance at which the far field starts: R_ff = 0.6D²/λ (equation 16)."""
        return 0.6 * self.diameter_m**2 / self.wavelength_m

    @property
    def field_regions_m(self) -> tuple[float, float]:
        """The distances at which the near field ends and the far field starts."""
        return self.near_field_extent_m, self.far_field_start_m

    @property
    def far_field_mw_cm2(self) -> float:
        """The on-axis power density at the start of the far field: S_ff = PG/4πR_ff² (equation 18)."""
        return self.far_density_mw_cm2(self.far_field_start_m, self.gain_dbi)

    # Diffraction

    @property
    def is_by_diffraction(self) -> bool:
        """Whether the zones of this antenna follow the diffraction method."""
        return self.method == "diffraction"

    @property
    def larger_efficiency(self) -> float:
        """The larger of the stated efficiency and the one that the gain implies."""
        return max(self.efficiency, self.implied_efficiency)

    @property
    def aperture_mw_cm2(self) -> float:
        """The power density in the aperture, from which the diffraction method starts: U = ηP/A."""
        return self.larger_efficiency * self.radiated_w / self.area_m2 * MW_CM2_PER_W_M2 / self.projection

    @property
    def radius_m(self) -> float:
        """a, the radius of the smallest circle around the aperture."""
        return (math.hypot(self.width_m, self.height_m) if self.is_rectangle else self.diameter_m) / 2

    @property
    def skew(self) -> float:
        """The factor k by which the edge wave of a steered panel is raised.

        k = max(1, (0.48 + 0.15λ/W)/cos(max_scan)), where W is the short side. At a large scan angle, the beam spreads
        back toward broadside by more than the edge wave allows for.
        """
        return (
            max(1.0, (0.48 + 0.15 * self._short_sides_in_a_wavelength) / self.projection) if self.max_scan_deg else 1.0
        )

    @property
    def gain_skew(self) -> float:
        """The factor, up to k, by which the gain is raised where the projected short side is under 0.7λ."""
        return min(self.skew, max(1.0, 0.7 * self._short_sides_in_a_wavelength / self.projection))

    @property
    def _short_sides_in_a_wavelength(self) -> float:
        return self.wavelength_m / min(self.width_m, self.height_m)

    @property
    def tube_mw_cm2(self) -> float:
        """The highest on-axis power density by the diffraction method: 6U."""
        return 6 * self.aperture_mw_cm2

    @property
    def beam_at_1_m_mw_cm2(self) -> float:
        """The far-field constant PG/4π of the diffraction method, with the gain of the larger efficiency."""
        gain = self.larger_efficiency * ideal_gain(self.area_m2, self.frequency_hz)
        return self.isotropic_at_1_m_mw_cm2 * gain * self.gain_skew

    @property
    def radiated_mw_cm2(self) -> float:
        """P/A after the radome loss, from which the direct radiation of the feed is calculated."""
        return self.rim_mw_cm2 / from_db(self.radome_loss_db)

    @property
    def blocked_mw_cm2(self) -> float:
        """5P/A after the radome loss for a dish whose feed is in its beam, and 0 for any other."""
        return 5 * self.radiated_mw_cm2 if self.is_blocked else 0.0

    def blockage_mw_cm2(self, range_m: float) -> float:
        """Return the on-axis level in the shadow of the feed: min(5(P/A)·(1 + D/max(r, D/2)), PG/4πr²)."""
        near = self.blocked_mw_cm2 * (1 + self.diameter_m / max(range_m, self.diameter_m / 2))
        return min(near, self.beam_at_1_m_mw_cm2 / max(range_m, 1e-9) ** 2)

    # The same equations in constants that a band can take the greatest of. rf/methods/band.py explains them.

    @property
    def transition_at_1_m_mw_cm2(self) -> float:
        """The constant of the transition region: T = S_nf·R_nf."""
        return self.near_field_mw_cm2 * self.near_field_extent_m

    @property
    def transition_end_at_1_m_mw_cm2(self) -> float:
        """The constant that caps the transition region within a band: K = S_nf·R_nf·R_ff."""
        return self.transition_at_1_m_mw_cm2 * self.far_field_start_m

    @property
    def far_field_at_1_m_mw_cm2(self) -> float:
        """The constant of the far field: F = PG/4π."""
        return self.far_density_mw_cm2(1.0, self.gain_dbi)

    @property
    def cone_slope(self) -> float:
        """The slope at which the main beam widens in the far field: D/R_ff."""
        return self.diameter_m / self.far_field_start_m

    @property
    def crossing_mw_cm2(self) -> float:
        """The constant that caps the edge wave within a band: X = ∛(F·U²·λ²), with the diffraction method's F."""
        return (self.beam_at_1_m_mw_cm2 * (self.aperture_mw_cm2 * self.wavelength_m) ** 2) ** (1 / 3)

    # By its own method

    @property
    def feed_region_mw_cm2(self) -> float:
        """The level between the feed and the reflector, or 0 if nobody can get there."""
        return max(self.surface_mw_cm2, self.feed_mw_cm2 or 0.0) if self.has_open_feed else 0.0

    @property
    def face_mw_cm2(self) -> float:
        """The level at the face of a panel. It is 0 for a dish."""
        return 0.0 if self.has_feed else self.surface_mw_cm2

    @property
    def beyond_feed_mw_cm2(self) -> float:
        """The highest power density outside the feed region."""
        return max(self.axis_mw_cm2(0), self.rim_mw_cm2, self.face_mw_cm2)

    @property
    def strongest_mw_cm2(self) -> float:
        """The highest power density anywhere, the feed region included."""
        return max(self.beyond_feed_mw_cm2, self.feed_region_mw_cm2)

    def axis_mw_cm2(self, range_m: float) -> float:
        """Return the on-axis power density at a range, by the antenna's method.

        By OET Bulletin 65 it follows equations 13, 17 and 18, and is never under S_ff before the far field. By
        diffraction it is the larger of B(r) and the blockage term.
        """
        if self.is_by_diffraction:
            tube = min(self.tube_mw_cm2, self.beam_at_1_m_mw_cm2 / max(range_m, 1e-9) ** 2)
            return max(tube, self.blockage_mw_cm2(range_m))
        if range_m >= self.far_field_start_m:
            return self.far_density_mw_cm2(range_m, self.gain_dbi)
        transition = self.near_field_mw_cm2 * self.near_field_extent_m / max(range_m, self.near_field_extent_m)
        return max(transition, self.far_field_mw_cm2)

    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """Return how far along the axis the power density is at least this high, or 0 if it never is."""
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
        """Return a range beyond which the power density is lower than this in every direction."""
        return max(super().reach_m(density_mw_cm2), self.feed_distance_m)
