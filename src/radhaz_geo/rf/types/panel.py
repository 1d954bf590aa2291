"""A flat array, which may steer its beam electronically."""

from collections.abc import Iterator

from radhaz_geo.basics import phrases
from radhaz_geo.rf.radio import Assumed
from radhaz_geo.rf.study import Region
from radhaz_geo.rf.types.with_aperture import NOT_WITH_AN_APERTURE, WithAperture


class Panel(WithAperture):
    """A flat panel, which has no feed or rim. Its methods are described on `Radio`."""

    kind = "panel"
    noun = "panel"
    symbol = "panel"
    unfit_keys = NOT_WITH_AN_APERTURE | dict.fromkeys(
        ("feed_diameter", "feed_distance"), "has no feed or reflector. Remove it"
    )
    default_shape = "rectangle"
    least_efficiency = 0.15

    def _noun_after_sides(self) -> str:
        return "panel" if self.is_rectangle else "elliptical panel"

    def _at_the_antenna(self) -> Iterator[tuple[Region, str]]:
        numbers = f"4 × {phrases.figure(self.power_w)} / {phrases.figure(self.area_m2)}{self._steered_numbers}"
        yield Region("Panel surface", f"4P/A{self._steered}", self.surface_mw_cm2), numbers

    def inputs(self) -> list[tuple[str, str]]:
        return [*super().inputs(), ("Maximum scan angle", phrases.degrees(self.max_scan_deg))]

    def closest_region(self) -> tuple[float, str]:
        return self.strongest_mw_cm2, "at the face of the panel"

    def assumptions(self) -> Iterator[Assumed]:
        yield from super().assumptions()
        yield Assumed(
            False,
            "A level of 4P/A applies within the sphere that encloses a panel. Its power densities are divided by the "
            "cosine of the maximum scan angle, and its gain stays as stated. Grating lobes are not modeled.",
        )
