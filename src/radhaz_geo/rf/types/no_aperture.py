"""Yagis, helices and similar antennas. They differ only in name, drawing, and the length needed for a gain."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

from radhaz_geo.basics import phrases
from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.rf.element import Element
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC, Limit
from radhaz_geo.rf.radio import Assumed
from radhaz_geo.rf.study import Equation, OffAxis, Region, in_both_densities, in_metres


class NoAperture(Element):
    """The study of an antenna with no aperture. Its methods are described on `Radio`.

    If no length is given, it is taken as `wavelengths_per_gain` × G × λ.
    """

    wavelengths_per_gain: ClassVar[float]
    unfit_keys = (
        dict.fromkeys(
            ("diameter", "width", "height", "shape", "efficiency"),
            "has no aperture. Give its gain, and its length if you know it",
        )
        | dict.fromkeys(("feed_diameter", "feed_distance"), "has no feed or reflector. Remove it")
        | {
            "max_scan": "is not steered electronically. Remove it",
            "rim_height": "has no rim. Give mount_height, the height of its center",
        }
    )

    def in_words(self) -> str:
        return f"{n(self.length_m)} m {self.noun}" if self.length_m and self.is_length_stated else self.noun

    def distance_in_words(self, limit: Limit) -> str:
        if clearance_m := self.clearance_m(self.limit_mw_cm2(limit)):
            return f"it is exceeded within {phrases.length(clearance_m, math.ceil)} of the nearest part of the antenna"
        return "it is not exceeded"

    def assumed_inputs(self) -> Iterator[str]:
        if self.gain_from == "assumed":
            yield "the gain is not given and is taken as 0 dBi. The level depends only on the EIRP."
        if self.length_m and not self.is_length_stated:
            yield (
                f"the length is not given, so {phrases.length(self.length_m)} is assumed, as needed for the stated "
                "gain."
            )

    def inputs(self) -> list[tuple[str, str]]:
        length = "not given"
        if self.length_m:
            length = in_metres(self.length_m) + ("" if self.is_length_stated else ", assumed from the gain")
        return [("Length, L", length), ("Reflection, ρ", f"{self.reflection:g}")]

    def regions(self) -> list[Region]:
        """Return the levels at round distances from the antenna, out to beyond the public limit."""
        farthest_m = max(self.clearance_m(self.limit_mw_cm2(PUBLIC)), 2 * self.nearest_m)
        steps_m = [step * 10.0**decade for decade in range(-2, 6) for step in (1, 2, 5)]
        steps_m = [step_m for step_m in steps_m if self.nearest_m < step_m < 2.5 * farthest_m][-5:]
        return [Region("At the antenna", "ρPG/4π(λ/2π)²", self.strongest_mw_cm2)] + [
            Region(
                f"{phrases.length(step_m)} from the antenna", "ρPG/4πR²", self.axis_mw_cm2(step_m + self.length_m / 2)
            )
            for step_m in steps_m
        ]

    def regions_note(self) -> str:
        return f"The levels are in the direction of maximum gain, with a reflection factor ρ of {self.reflection:g}."

    def study_fields(self) -> dict[str, Any]:
        clearances_m = {limit.name: self.clearance_m(self.limit_mw_cm2(limit)) for limit in BOTH_LIMITS}
        return {"length_m": self.length_m, "reflection": self.reflection, "clearance_m": clearances_m}

    def equations(self) -> list[Equation]:
        above = f"{self.reflection:g} × {n(self.radiated_w)} × {n(self.gain)}"
        there = f"{above} / (4π × {n(self.nearest_m)}²)"
        rows = [
            Equation("Gain, as a ratio", "", "G = 10^(dBi/10)", f"10^({self.gain_dbi:.5g} / 10)", n(self.gain)),
            Equation("Minimum distance", "", "λ/2π", f"{n(self.wavelength_m)} / 2π", in_metres(self.nearest_m)),
            Equation("Density at that distance", "", "S = ρPG/4πR²", there, in_both_densities(self.strongest_mw_cm2)),
        ]
        for limit in BOTH_LIMITS:
            clearance_m = self.clearance_m(level := self.limit_mw_cm2(limit))
            result = in_metres(clearance_m, math.ceil) if clearance_m else "not exceeded"
            numbers = f"√({above} / (4π × {n(10 * level)}))"
            rows.append(Equation(f"Distance to the {limit.label}", "", "R = √(ρPG/4πS)", numbers, result))
        return rows

    def equations_note(self) -> str:
        return (
            "This is the far-field formula of OET Bulletin 65 with its ground reflection factor. R is measured from "
            "the nearest part of the antenna."
        )

    def off_axis(self) -> OffAxis:
        range_m = max(self.limit_distance_m(PUBLIC), self.size_m)
        note = f"The gain at each angle is taken from {self.envelope.label}."
        return OffAxis((0, 10, 20, 30, 60, 90, 180), range_m, self.axis_mw_cm2(range_m), 0.0, note)

    def closest_region(self) -> tuple[float, str]:
        return self.strongest_mw_cm2, "next to the antenna"

    def assumptions(self) -> Iterator[Assumed]:
        yield Assumed(
            True,
            "An antenna with no aperture follows the far-field formula, multiplied by a ground reflection factor "
            "of 2.56 unless another is stated.",
        )
        yield Assumed(
            False,
            "Distances from an antenna with no aperture are measured from its nearest part, and are never taken as "
            "less than λ/2π. Within that distance, the full gain applies in every direction.",
        )


class Yagi(NoAperture):
    """A Yagi-Uda antenna."""

    kind = "yagi"
    noun = "Yagi"
    symbol = "yagi"
    wavelengths_per_gain = 1 / 7


class Helix(NoAperture):
    """An axial-mode helix."""

    kind = "helix"
    noun = "helix"
    symbol = "helix"
    wavelengths_per_gain = 1 / 7


class Omni(NoAperture):
    """An omnidirectional antenna, such as a collinear array."""

    kind = "omni"
    noun = "omni antenna"
    symbol = "rod"
    is_aimed = False
    wavelengths_per_gain = 1 / 1.5


class Other(NoAperture):
    """Any other antenna with no aperture, such as a third party's transmitter."""

    kind = "other"
    noun = "antenna"
    symbol = "rod"
    is_aimed = False
    may_be_on_a_tower = True
    wavelengths_per_gain = 0.0
