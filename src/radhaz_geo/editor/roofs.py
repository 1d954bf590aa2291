"""An antenna or a fence that lies on a building, and is not yet on its roof."""

from dataclasses import replace
from typing import Literal

import shapely
from pydantic import BaseModel

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.result_changes import Override
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.buildings.mounts import OVER_THE_EDGE_M
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.review.findings.finding import Finding
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Site

_INSIDE, _ON_A_ROOF = "antenna-inside-building", "fence-on-a-roof"
OFFERED = (_INSIDE, _ON_A_ROOF)


def _fences_on_roofs(site: Site, sketch: Sketch) -> dict[int, tuple[Building, shapely.Geometry]]:
    """By the index of its table, the building that holds all of a fence which is taken to be on the ground."""
    found = {}
    for index, table in enumerate(sketch.written.fences):
        enclosures = [fence.enclosure for fence in site.fences if fence.table == table.place]
        if enclosures and not table.mounted_on:
            area = shapely.union_all(enclosures)
            under = [site.buildings[number] for number in site.solids_touching(area.point_on_surface())]
            if under := [own for own in under if own.footprint.buffer(OVER_THE_EDGE_M).covers(area)]:
                found[index] = max(under, key=lambda own: own.roof_m), area
    return found


def with_one_finding_for_each_roof(assessment: Assessment, sketch: Sketch) -> Assessment:
    """For the page alone, and with the same verdict. What follows from a misplaced antenna is counted, not listed."""
    causes = [own for own in assessment.findings if own.code == _INSIDE and not own.accepted]
    names, roofs = {name for own in causes for name in own.antennas}, {own.building for own in causes}
    rest = [own for own in assessment.findings if own not in causes and not (own.antennas and names >= {*own.antennas})]
    first = [replace(cause, advice="", gist=cause.facts) for cause in causes]
    if hidden := len(assessment.findings) - len(causes) - len(rest):
        more = f"Until this is corrected, {phrases.count(hidden, 'other finding')} about the antenna will not be shown."
        first[0] = replace(first[0], explanation=f"{first[0].facts} {more}", gist="")
    for index, (building, outline) in _fences_on_roofs(assessment.site, sketch).items():
        if building.name not in roofs:
            roofs.add(building.name)
            place = sketch.written.fences[index].place
            name = phrases.quoted(next(fence.name for fence in assessment.site.fences if fence.table == place))
            facts = f"{name} lies on {phrases.quoted(building.name)}, but is treated as a fence on the ground."
            note = Finding(_ON_A_ROOF, "note", "A fence lies on a building", facts, outline, (), building.name)
            first.append(replace(note, advice="If it is a barrier on that roof, put it there."))
    return replace(assessment, findings=(*first, *rest)) if first else assessment


class OnRoof(BaseModel):
    """Puts on the roof of that name all the antennas and fences that lie on it. `height` is the building's."""

    do: Literal["roof"]
    name: str
    height: str = ""

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        site = review.assessment.site
        inside = [own for own in review.assessment.findings if own.code == _INSIDE and own.building == self.name]
        names = {name for own in inside for name in own.antennas}
        antennas = {mount.owner[0] for mount in sketch.mounts if mount.owner and mount.table.name in names}
        fences = {i: outline for i, (roof, outline) in _fences_on_roofs(site, sketch).items() if roof.name == self.name}
        if not antennas and not fences:
            raise InputError("this antenna is in the inventory. Give it a mounted_on column there.")
        for kind, indices in (("antenna", antennas), ("fence", fences)):
            for index in indices:
                document.set(kind, "mounted_on", self.name, index)
        point = inside[0].shape if inside else next(iter(fences.values())).point_on_surface()
        roof = next(own for i in site.solids_touching(point) if (own := site.buildings[i]).name == self.name)
        if self.height.strip() or roof.height_m is None:
            at = sketch.around.located("a roof").lat_lon(point.x, point.y)
            Override(
                do="override",
                at=at,
                name=self.name,
                height=self.height,
                access=roof.access,
                roof_access=roof.roof_access,
            ).apply(document, sketch, review)
