"""What dishes and panels have in common, in words and rows."""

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
        "On-axis densities follow equations 11 to 18 of FCC OET Bulletin 65, Edition 97-01. They are estimates, not "
        "physical upper bounds.",
    ),
    Assumed(
        True,
        "In the near field and the transition region, everything within one diameter of the axis counts as main beam, "
        "and the level is 20 dB lower from there.",
    ),
    Assumed(
        False,
        "Before the far field, the on-axis density is never taken lower than its value where the far field starts.",
    ),
    Assumed(
        False,
        "In the far field the main beam goes on as a cone of half-angle 95·λ/D degrees, and the sidelobe envelope is "
        "carried inside 1° to meet it.",
    ),
)
DIFFRACTION_CHECKS = (
    "It has been checked against scalar diffraction of apertures from 5 wavelengths across, and against physical "
    "optics of whole reflectors from 20 wavelengths across, with their feeds in focus. It leaves out struts and "
    "reflections, a low-sidelobe antenna can peak 2 to 3.5 dB higher, and it has not been compared with measurements."
)
_BY_DIFFRACTION = (
    Assumed(
        False,
        "The zones follow the diffraction method in place of the bulletin's on-axis formulas: a beam as wide as the "
        "aperture, with a wave from its edges beside it, and for a dish the feed's own radiation.",
    ),
    Assumed(False, f"The diffraction method is a closed form. {DIFFRACTION_CHECKS}"),
)
_OFF_THE_AXIS = (
    Assumed(True, "Sidelobes follow 32 − 25·log θ dBi, and at least −10 dBi, unless another envelope is stated."),
    Assumed(
        False,
        "The bulletin's level 20 dB below the axis falls with the square of the distance from the beam. Of its two "
        "off-axis estimates, the larger is used.",
    ),
)


class WithAperture(Aperture):
    """`default_shape` is that of a width and a height that are given alone. An efficiency under the least is doubted.

    The feed region reaches `feed_reach` diameters from the centre.
    """

    default_shape: ClassVar[str | None] = None
    least_efficiency: ClassVar[float] = 0.3
    feed_reach: ClassVar[float] = 0.5

    @abstractmethod
    def _at_the_antenna(self) -> Iterator[tuple[Region, str]]:
        """Each with its formula's numbers."""

    @abstractmethod
    def _noun_after_sides(self) -> str:
        """As in "1.2 × 0.8 m ellipse"."""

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
        text = "the beam stays under it"
        if distance_m := self.limit_distance_m(limit):
            text = f"the beam is over it for {phrases.length(distance_m, math.ceil)}"
        return text if self.method == "oet65" else f"by {METHODS[self.method]}, {text}"

    def assumed_inputs(self) -> Iterator[str]:
        if self.efficiency_from == "assumed":
            yield f"its gain is not given, so an efficiency of {self.efficiency:g} is assumed, on the safe side."

    def disagreement(self) -> str | None:
        if abs(self.implied_efficiency / self.efficiency - 1) <= 0.10:
            return None
        used = "Each is used as stated, the efficiency in the near field and the gain in the far field"
        return (
            f"gain and efficiency disagree: {self.gain_dbi:g} dBi implies an efficiency of "
            f"{self.implied_efficiency:.2f}, but {self.efficiency:g} is stated. "
            f"{used if self.method == 'oet65' else 'The larger is used'}."
        )

    def margins(self) -> Iterator[str]:
        """The near field is level, so a zone appears at its whole length at once."""
        for limit in BOTH_LIMITS:
            strongest, now_m = self.axis_share(limit, 0), self.limit_distance_m(limit)
            far = self.greatest_share(limit, lambda radio: radio.far_field_mw_cm2)
            leaps = self.method == "oet65" and CLOSE_SHARE <= far < 1 and self.far_field_start_m * far > 1.2 * now_m
            if CLOSE_SHARE <= strongest < 1:
                then_m = max(radio.axis_distance_m(strongest * radio.limit_mw_cm2(limit)) for radio in self.across_band)
                yield (
                    f"the beam is {phrases.decibels(strongest)} under the {limit.label}. That much more power would "
                    f"put {phrases.length(then_m, math.ceil)} of it over."
                )
            elif strongest >= 1 and leaps:
                yield (
                    f"the start of the far field is {phrases.decibels(far)} under the {limit.label}. That much more "
                    f"power would carry the zone from {phrases.length(now_m, math.ceil)} to "
                    f"{phrases.length(self.far_field_start_m, math.ceil)}."
                )
            elif 1 <= strongest < 1.26:
                length = phrases.length(now_m, math.ceil)
                yield f"the beam is only {phrases.decibels(strongest)} over the {limit.label}, for {length}."

    def inputs(self) -> list[tuple[str, str]]:
        origin = "derived" if self.efficiency_from == "gain" else self.efficiency_from
        return [("Aperture, D", in_metres(self.diameter_m)), ("Efficiency, η", f"{self.efficiency:.3f} ({origin})")]

    def regions(self) -> list[Region]:
        is_held = self.far_field_mw_cm2 > self.near_field_mw_cm2
        strongest = max(self.far_field_mw_cm2, self.near_field_mw_cm2)
        regions = [
            *(region for region, _ in self._at_the_antenna()),
            Region("Near field", f"4ηP/A{self._steered}", self.near_field_mw_cm2),
            Region("Transition, at most", "held at S_ff" if is_held else "S_nf·R_nf/R", strongest),
            Region("Far field, at its start", "PG/4πR²", self.far_field_mw_cm2),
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
        label = "Efficiency that the gain implies" if self.efficiency_from == "stated" else "Efficiency"
        numbers = f"{gain} × {wave}² / (4π × {area})"
        ratio = Equation("Gain, as a ratio", "", "G = 10^(dBi/10)", f"10^({self.gain_dbi:.5g} / 10)", gain)
        return [first, ratio, Equation(label, "(14)", "η = Gλ²/4πA", numbers, n(self.implied_efficiency))]

    def equations(self) -> list[Equation]:
        rows = self._area_and_gain()
        for region, numbers in self._at_the_antenna():
            if region.density_mw_cm2 is not None:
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
            Equation("Far-field start", "(16)", "R_ff = 0.6D²/λ", f"0.6 × {size}² / {wave}", in_metres(far_m)),
            Equation(
                "Transition, at its end",
                "(17)",
                "S_t = S_nf·R_nf/R",
                f"{n(10 * self.near_field_mw_cm2)} × {n(near_m)} / {n(far_m)}",
                in_both_densities(self.near_field_mw_cm2 * near_m / far_m),
            ),
            Equation(
                "Far field, at its start",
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
            f"Equation 18 with the gain at each angle: {self.envelope.label}. Within {lobe_deg:.2f}° the full gain is "
            "used."
        )
        if self.method != "oet65" or not self.is_round_dish:
            note += " Beside the beam, the zones add an edge wave."
        return OffAxis((1, 2, 5, 10, 20, 48, 90), range_m, self.far_field_mw_cm2, lobe_deg, note)

    def assumptions(self) -> Iterator[Assumed]:
        yield from _BY_THE_BULLETIN if self.method == "oet65" else _BY_DIFFRACTION
        yield from _OFF_THE_AXIS
        if self.method == "oet65" and not self.is_round_dish:
            yield Assumed(
                False, "An aperture that is not round has a wider beam across its short side, and gets an edge wave."
            )
