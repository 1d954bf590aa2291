"""Reflector antennas, with the feed on the axis or offset below it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar, Self

from radhaz_geo.basics.phrases import figure as n
from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.radio import FEED_REGION, Assumed, Symbol
from radhaz_geo.rf.study import Region, Term
from radhaz_geo.rf.types.with_aperture import NOT_WITH_AN_APERTURE, WithAperture

# Of P/A: the most that physical optics gave, for struts up to 2% of the diameter wide.
_STRUT_SCATTER = 0.17


class Dish(WithAperture):
    """A reflector whose feed or subreflector is on the axis. Its methods are described on `Radio`."""

    kind = "dish"
    noun = "dish"
    symbol: ClassVar[Symbol] = "dish"
    unfit_keys = NOT_WITH_AN_APERTURE | {
        "max_scan": 'is not steered electronically. Give its pointings as ranges, or type = "panel"'
    }
    has_feed = True
    is_blocked = True

    @property
    def with_offset_feed(self) -> Self:
        return replace(self, feed_distance_m=self.diameter_m * OffsetDish.feed_reach) if self.has_open_feed else self

    def _noun_after_sides(self) -> str:
        return "rectangle" if self.is_rectangle else "ellipse"

    def _at_the_antenna(self) -> Iterator[tuple[Region, str]]:
        power, area, inside = n(self.power_w), n(self.area_m2), ", in the radome" if self.is_enclosed else ""
        feed = Region(f"Feed or subreflector{inside}", "4P/A_feed", self.feed_mw_cm2 or self.presumed_feed_mw_cm2)
        if self.feed_diameter_m is None:
            feed = feed._replace(least_mw_cm2=self.surface_mw_cm2)
        yield feed, f"4 × {power} / (π × {n(self.feed_diameter_m or 0)}² / 4)"
        yield Region(f"Main reflector surface{inside}", "4P/A", self.surface_mw_cm2), f"4 × {power} / {area}"
        yield Region("Between reflector and ground", "P/A", self.rim_mw_cm2), f"{power} / {area}"

    def inputs(self) -> list[tuple[str, str]]:
        feed = f"{n(self.feed_diameter_m * 100)} cm" if self.feed_diameter_m else "not given"
        return [*super().inputs(), ("Feed diameter", feed)]

    def regions(self) -> list[Region]:
        regions = super().regions()
        if self.method == "diffraction" and self.is_blocked:
            regions.append(Region("In front of the feed, by diffraction", "15P/A", self.blockage_mw_cm2(0)))
        return regions

    def regions_note(self) -> str:
        if self.feed_diameter_m:
            return ""
        return (
            "The feed diameter is not given, so the level at the feed assumes the smallest plausible feed, a horn "
            "two wavelengths across."
        )

    def terms(self) -> list[Term]:
        if not (terms := super().terms()):
            return []
        radiation = "min(B(r), (P/A)·(D/(2r + D))²)"
        terms += [
            Term("Spillover", "r < D", "(P/A)·min(1, (D/2r)²)", f"at most {n(self.rim_mw_cm2)} mW/cm²"),
            Term("Direct radiation of the feed", "everywhere", radiation, f"at most {n(self.radiated_mw_cm2)} mW/cm²"),
        ]
        if self.is_blocked:
            formula = "min(5(P/A)·(1 + D/max(r, D/2)), PG/4πr²)"
            terms.append(Term("Blockage", "d ≤ a", formula, f"at most {n(self.blockage_mw_cm2(0))} mW/cm²"))
        return terms

    def struts(self) -> str | None:
        level = _STRUT_SCATTER * max(dish.radiated_mw_cm2 for dish in self.across_band)
        if not self.is_blocked or _STRUT_SCATTER * self.greatest_share(PUBLIC, lambda dish: dish.radiated_mw_cm2) < 1:
            return None
        return (
            f"the struts that hold the feed can scatter up to {n(level, 2)} mW/cm² beside the beam, close to the dish. "
            "The zones do not include this scattering."
        )

    def closest_region(self) -> tuple[float, str]:
        level = max(self.strongest_mw_cm2, self.surface_mw_cm2, self.feed_mw_cm2 or self.presumed_feed_mw_cm2)
        return level, "inside the radome" if self.is_enclosed else FEED_REGION

    def assumptions(self) -> Iterator[Assumed]:
        yield from super().assumptions()
        if self.has_open_feed:
            yield Assumed(
                False,
                "The feed region is a hemisphere in front of the dish. Unless stated, its radius is D/2, or D for an "
                "offset dish.",
            )
        fall = "" if self.method == "oet65" else ", falling with the square of the range from D/2"
        yield Assumed(
            False, f"A level of P/A applies in every direction within one diameter of the center of a dish{fall}."
        )


class OffsetDish(Dish):
    """A reflector whose horn stands up to 0.8 D from the centre, and blocks none of the beam."""

    kind = "offset-dish"
    noun = "offset dish"
    symbol = "offset-dish"
    feed_reach = 1.0
    is_blocked = False

    def _noun_after_sides(self) -> str:
        return f"offset {super()._noun_after_sides()}"
