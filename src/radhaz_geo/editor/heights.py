"""A doubt about a height is answered with a number, which goes on being checked, and never with words."""

import math
from typing import Any, Literal

from pydantic import BaseModel, NonNegativeInt

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.result_changes import type_in, typed_index
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.editor.units import site_unit, with_unit
from radhaz_geo.inputs.sitefile.key_values import BUILDING_HEIGHT
from radhaz_geo.review.exposure.wording import height_in_words
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.ranges.check import DecidingHeight
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site

Bound = Literal["most", "exactly", "least"]


def _typed_by_the_user(site: Site, sketch: Sketch, finding: Finding) -> Building | None:
    """Return the building of a finding, if its height stands in the site file and not in a file of buildings."""
    typed = {table.place for table in (*sketch.written.buildings, *sketch.written.platforms) if table.height}
    if isinstance(finding.basis, DecidingHeight):
        about = [site.buildings[finding.basis.building]]
    else:
        about = [site.buildings[index] for index in site.solids_touching(finding.shape.point_on_surface())]
    return next((building for building in about if building.table in typed), None)


def question(site: Site, sketch: Sketch, finding: Finding) -> dict[str, Any] | None:
    """Return what the card of a doubt about a height asks, or None for any other finding.

    Where the user's own height contradicts a file, `insisting` is the reason that upholds that height.
    """
    if finding.code == "conflicting-height" and (typed := _typed_by_the_user(site, sketch, finding)):
        height = phrases.length(typed.height_m or 0.0)
        return {"insisting": f"The stated height of {height} is correct, and the building data is wrong."}
    if not isinstance(finding.basis, DecidingHeight):
        return None
    building, bounds = site.buildings[finding.basis.building], ["exactly"]
    if finding.basis.over_m is None:
        bounds.insert(0, "most")
    elif finding.basis.under_m is None:
        bounds.insert(0, "least")
    is_of_slope = bool(building.heights and building.heights.is_of_slope and building.is_solid)
    with phrases.in_main_unit():
        stated = height_in_words(building)
    return {
        "identity": building.identity,
        "bounds": bounds,
        "stated": stated if is_of_slope else None,
    }


class SetHeight(BaseModel):
    """Gives a structure its height, or one end of its range. The other end stays as it was."""

    do: Literal["height"]
    identity: NonNegativeInt
    bound: Bound = "exactly"
    height: str
    is_level: bool = False

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        site = review.assessment.site
        if self.identity >= len(site.buildings):
            raise InputError("that building is no longer there. Load the page again.")
        building = site.buildings[self.identity]
        keys = {"height": self._value(building, site_unit(site.units))} | ({"roof": "flat"} if self.is_level else {})
        if (index := typed_index(sketch, building.noun, building.footprint)) is None:
            type_in(document, sketch, site, building, building.footprint.point_on_surface(), keys)
            return
        for key, value in keys.items():
            document.set(building.noun, key, value, index)

    def _value(self, building: Building, unit: str) -> Any:
        typed = with_unit(spelling.as_value("", phrases.printable(self.height)), unit)
        with located("height"):
            height_m = BUILDING_HEIGHT(typed)
        unit_m = phrases.FOOT_M if unit == "ft" else 1.0
        low = phrases.rounded(max(building.low_m, 0.1) / unit_m, 1, math.floor)
        high = phrases.rounded(building.high_m / unit_m, 1, math.ceil)
        if self.bound == "most" and low * unit_m < height_m:
            return [f"{low:g} {unit}", typed]
        if self.bound == "least" and height_m < high * unit_m:
            return [typed, f"{high:g} {unit}"]
        return typed
