"""The wording and the rows of the study that dishes and panels have in common."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.rf.aperture import OFF_AXIS_FACTOR, Aperture
from radhaz_geo.rf.limits import BOTH_LIMITS, CLOSE_SHARE, Limit
from radhaz_geo.rf.radio import METHODS, Assumed, from_db
from radhaz_geo.rf.study import Equation, OffAxis, Region, Term, in_both_densities, in_metres

NOT_WITH_AN_APERTURE = dict.fromkeys(
    ("length", "reflection"),
    'has an aperture, and this key is for one without. Remove it, or give a type such as "yagi"',
)

_BY_THE_BULLETIN = (
    Assumed(
        True,
        "On-axis power densities follow equations 11 to 18 of FCC OET Bulletin 65, Edition 97-01. They are "
        "estimates, not physical upper bounds.",
    ),
    Assumed(
        True,
        "In the near field and the transition region, the on-axis level applies within one diameter of the axis, "
        "and the level is at least 20 dB lower beyond that distance.",
    ),
    Assumed(
        False,
        "In the near field and the transition region, the on-axis power density is never taken to be lower than its "
        "value at the start of the far field.",
    ),
    Assumed(
        False,
        "In the far field the main beam continues as a cone with a half-angle of 95·λ/D degrees, and the sidelobe "
        "envelope is extended inside 1° to meet it.",
    ),
)
DIFFRACTION_CHECKS = (
    "It has been checked against scalar diffraction of apertures from 5 wavelengths across, and against physical "
    "optics of whole reflectors from 20 wavelengths across, with their feeds in focus. It does not model struts or "
    "reflections, and it has not been compared with measurements. A low-sidelobe antenna can peak 2 to 3.5 dB higher."
)
_BY_DIFFRACTION = (
    Assumed(
        False,
        "The zones follow the diffraction method instead of the on-axis formulas of OET Bulletin 65. It models a "
        "beam as wide as the aperture, the wave diffracted by the aperture's edges and, for a dish, the direct "
        "radiation of the feed.",
    ),
    Assumed(False, f"The diffraction method is a closed-form approximation. {DIFFRACTION_CHECKS}"),
)
_OFF_THE_AXIS = (
    Assumed(
        True, "Sidelobe gain follows 32 − 25·log θ dBi, with a floor of −10 dBi, unless another envelope is stated."
    ),
    Assumed(
        False,
        "Beyond one diameter from the axis, the level that is 20 dB below the on-axis value falls with the square of "
        "the distance from the axis. Where the sidelobe envelope gives more, the larger value is used.",
    ),
)


class WithAperture(Aperture):
    """The study of an antenna with an aperture. Its methods are described on `Radio`.

    `default_shape` applies if a width and a height are given without a shape. An efficiency under `least_efficiency` is
    a doubt. The feed region extends `feed_reach` diameters from the centre.
    """

    default_shape: ClassVar[str | None] = None
    least_efficiency: ClassVar[float] = 0.3
    feed_reach: ClassVar[float] = 0.5

    @abstractmethod
    def _at_the_antenna(self) -> Iterator[tuple[Region, str]]:
        """Yield the regions at the antenna itself, each with the values of its formula."""

    @abstractmethod
    def _noun_after_sides(self) -> str:
        """Return the noun that follows the width and the height, as in "1.2 × 0.8 m ellipse"."""

    @property
    def _steered(self) -> str:
        return " ÷ cos(scan)" if self.max_scan_deg else ""

    @property
    def _steered_numbers(self) -> str:
        return f" / cos {phrases.degrees(self.max_scan_deg)}" if self.max_scan_deg else ""

    def in_words(self) -> str:
        if self.is_rectangle or self.width_m != self.height_m:
            return f"{n(self.width_m)} × {n(self.height_m)} m {self._noun_after_sides()}"
        return f"{n(self.diameter_m)} m {self.noun}"

    def distance_in_words(self, limit: Limit) -> str:
        text = "the beam does not exceed it"
        if distance_m := self.limit_distance_m(limit):
            text = f"the beam exceeds it for the first {phrases.length(distance_m, math.ceil)}"
        return text if self.method == "oet65" else f"by {METHODS[self.method]}, {text}"

    def assumed_inputs(self) -> Iterator[str]:
        if self.efficiency_from == "assumed":
            yield f"the gain is not given, so a conservative aperture efficiency of {self.efficiency:g} is assumed."

    def disagreement(self) -> str | None:
        if abs(self.implied_efficiency / self.efficiency - 1) <= 0.10:
            return None
        used = "The stated efficiency is used in the near field, and the stated gain in the far field"
        return (
            f"the gain of {self.gain_dbi:g} dBi implies an efficiency of "
            f"{self.implied_efficiency:.2f}, but {self.efficiency:g} is stated. "
            f"{used if self.method == 'oet65' else 'The larger efficiency is used'}."
        )

    def margins(self) -> Iterator[str]:
        """Yield a sentence for each limit that the beam is close to.

        The level is constant in the near field, so a little more power puts its whole length above a limit at once.
        """
        for limit in BOTH_LIMITS:
            strongest, now_m = self.axis_share(limit, 0), self.limit_distance_m(limit)
            far = self.greatest_share(limit, lambda radio: radio.far_field_mw_cm2)
            leaps = self.method == "oet65" and CLOSE_SHARE <= far < 1 and self.far_field_start_m * far > 1.2 * now_m
            if CLOSE_SHARE <= strongest < 1:
                then_m = max(radio.axis_distance_m(strongest * radio.limit_mw_cm2(limit)) for radio in self.across_band)
                yield (
                    f"the beam is {phrases.decibels(strongest)} below the {limit.label}. With that much more "
                    f"power, the first {phrases.length(then_m, math.ceil)} of the beam would exceed the {limit.label}."
                )
            elif strongest >= 1 and leaps:
                yield (
                    f"the level at the start of the far field is {phrases.decibels(far)} below the {limit.label}. "
                    "With that much more power, the beam would exceed that limit for "
                    f"{phrases.length(self.far_field_start_m, math.ceil)} instead of "
                    f"{phrases.length(now_m, math.ceil)}."
                )
            elif 1 <= strongest < 1.26:
                length = phrases.length(now_m, math.ceil)
                yield (
                    f"the beam exceeds the {limit.label} for the first {length}, but by only "
                    f"{phrases.decibels(strongest)}."
                )

    def inputs(self) -> list[tuple[str, str]]:
        origin = "derived" if self.efficiency_from == "gain" else self.efficiency_from
        return [
            ("Diameter, D" if self.is_round_dish else "Longest side, D", in_metres(self.diameter_m)),
            ("Efficiency, η", f"{self.efficiency:.3f} ({origin})"),
        ]

    def regions(self) -> list[Region]:
        is_held = self.far_field_mw_cm2 > self.near_field_mw_cm2
        strongest = max(self.far_field_mw_cm2, self.near_field_mw_cm2)
        near, far = phrases.length(self.near_field_extent_m), phrases.length(self.far_field_start_m)
        regions = [
            *(region for region, _ in self._at_the_antenna()),
            Region("Near field", f"4ηP/A{self._steered}", self.near_field_mw_cm2, f"to {near}"),
            Region("Transition region", "held at S_ff" if is_held else "S_nf·R_nf/R", strongest, f"to {far}"),
            Region("Far field", "PG/4πR²", self.far_field_mw_cm2, f"from {far}"),
            Region("Near field, off axis", "on axis ÷ 100", strongest * OFF_AXIS_FACTOR),
        ]
        if self.method == "diffraction":
            regions.append(Region("On the axis, by diffraction", f"6ηP/A{self._steered}", self.tube_mw_cm2))
        return regions

    def study_fields(self) -> dict[str, Any]:
        return {
            "diameter_m": self.diameter_m,
            "efficiency": self.efficiency,
            "near_field_extent_m": self.near_field_extent_m,
            "far_field_start_m": self.far_field_start_m,
            "density_mw_cm2": {
                "feed": self.feed_mw_cm2,
                "surface": self.surface_mw_cm2,
                "rim_to_ground": self.rim_mw_cm2 or None,
                "near_field": self.near_field_mw_cm2,
                "far_field": self.far_field_mw_cm2,
                "near_field_off_axis": self.by_the_bulletin.axis_mw_cm2(0) * OFF_AXIS_FACTOR,
            },
        }

    def _area_and_gain(self) -> list[Equation]:
        area, wave, gain = n(self.area_m2), n(self.wavelength_m), n(from_db(self.gain_dbi), 5)
        sides = f"{n(self.width_m)} × {n(self.height_m)}"
        if self.is_rectangle:
            formula, numbers = "A = wh", sides
        elif self.width_m == self.height_m:
            formula, numbers = "A = πD²/4", f"π × {n(self.diameter_m)}² / 4"
        else:
            formula, numbers = "A = πwh/4", f"π × {sides} / 4"
        first = Equation("Aperture area", "", formula, numbers, f"{area} m²")
        if self.gain_from in ("efficiency", "assumed"):
            return [
                first,
                Equation("Gain", "(15)", "G = 4πηA/λ²", f"4π × {n(self.efficiency)} × {area} / {wave}²", gain),
            ]
        label = "Efficiency implied by the gain" if self.efficiency_from == "stated" else "Efficiency"
        numbers = f"{gain} × {wave}² / (4π × {area})"
        ratio = Equation("Gain, as a ratio", "", "G = 10^(dBi/10)", f"10^({self.gain_dbi:.5g} / 10)", gain)
        return [first, ratio, Equation(label, "(14)", "η = Gλ²/4πA", numbers, n(self.implied_efficiency))]

    def equations(self) -> list[Equation]:
        rows = self._area_and_gain()
        for region, numbers in self._at_the_antenna():
            if region.least_mw_cm2 is None:
                number, result = "(11)" if "4P" in region.formula else "", in_both_densities(region.density_mw_cm2)
                rows.append(Equation(region.name, number, f"S = {region.formula}", numbers, result))
        size, wave, out = n(self.diameter_m), n(self.wavelength_m), n(self.radiated_w)
        near_m, far_m = self.near_field_extent_m, self.far_field_start_m
        return [
            *rows,
            Equation("Near-field extent", "(12)", "R_nf = D²/4λ", f"{size}² / (4 × {wave})", in_metres(near_m)),
            Equation(
                "Near-field density",
                "(13)",
                "S_nf = 4ηP/A",
                f"4 × {n(self.efficiency)} × {out} / {n(self.area_m2)}{self._steered_numbers}",
                in_both_densities(self.near_field_mw_cm2),
            ),
            Equation("Distance to far field", "(16)", "R_ff = 0.6D²/λ", f"0.6 × {size}² / {wave}", in_metres(far_m)),
            Equation(
                "End of transition region",
                "(17)",
                "S_t = S_nf·R_nf/R",
                f"{n(10 * self.near_field_mw_cm2)} × {n(near_m)} / {n(far_m)}",
                in_both_densities(self.near_field_mw_cm2 * near_m / far_m),
            ),
            Equation(
                "Far-field density",
                "(18)",
                "S_ff = PG/4πR²",
                f"{out} × {n(from_db(self.gain_dbi), 5)} / (4π × {n(far_m)}²)",
                in_both_densities(self.far_field_mw_cm2),
            ),
        ]

    def equations_note(self) -> str:
        return "Equation numbers are those of OET Bulletin 65."

    def terms(self) -> list[Term]:
        if self.method != "diffraction":
            return []
        edge = "2U·λ·r·a·d / π²(d² − a²)²"
        if not self.is_round_dish:
            edge = f"2{'k' if self.skew > 1 else ''}U·min(2λr, D²)·d² / π²(d² − a²)²"
        level = f"U = ηP/A{self._steered}, with η = {n(self.larger_efficiency, 3)}"
        tube = f"{n(self.tube_mw_cm2)} mW/cm² to {in_metres(math.sqrt(self.beam_at_1_m_mw_cm2 / self.tube_mw_cm2))}"
        off_axis = f"at most {n(self.tube_mw_cm2 * OFF_AXIS_FACTOR)} mW/cm²"
        return [
            Term("Aperture level", "", level, f"{n(self.aperture_mw_cm2)} mW/cm²"),
            Term("Tube", f"d ≤ a = {n(self.radius_m)} m", "B(r) = min(6U, PG/4πr²)", tube),
            Term("Edge wave", "d > a", f"min(B(r), {edge})", f"k = {n(self.skew, 3)}" if self.skew > 1 else ""),
            Term("Off axis", "before the far field", "B(r)/100 · min(1, (D/d)²)", off_axis),
            Term("Sidelobes", "r ≥ D", "min(B(r), P·g(θ)/4πr²)"),
        ]

    def off_axis(self) -> OffAxis:
        range_m = self.far_field_start_m
        lobe_deg = math.degrees(math.asin(min(self.diameter_m / range_m, 1)))
        note = (
            f"The levels follow equation 18, with the gain at each angle taken from {self.envelope.label}. Within "
            f"{lobe_deg:.2f}° of the axis the full gain is used."
        )
        if self.method != "oet65" or not self.is_round_dish:
            note += " Beside the beam, the zones also include the wave diffracted by the edges of the aperture."
        return OffAxis((1, 2, 5, 10, 20, 48, 90), range_m, self.far_field_mw_cm2, lobe_deg, note)

    def assumptions(self) -> Iterator[Assumed]:
        yield from _BY_THE_BULLETIN if self.method == "oet65" else _BY_DIFFRACTION
        yield from _OFF_THE_AXIS
        if self.method == "oet65" and not self.is_round_dish:
            yield Assumed(
                False,
                "An aperture that is not round has a wider beam across its short side, which is modeled as a wave "
                "diffracted by its edges.",
            )
