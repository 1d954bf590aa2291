"""The changes that rest on a result: adopting the proposed fence, and correcting a building from a file."""

from typing import Any, Literal

import shapely
from pydantic import BaseModel

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.shapes import one_ring
from radhaz_geo.editor.changes import LatLon, add_outline, local_m, set_outline
from radhaz_geo.inputs.sitefile import spelling
from radhaz_geo.inputs.sitefile.editing import SiteDocument
from radhaz_geo.inputs.sketch import Sketch
from radhaz_geo.inputs.values.quantities import HEIGHT
from radhaz_geo.review.exposure.probe import building_at
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.site.model import Access, Building, Site


def typed_index(sketch: Sketch, kind: Literal["fence", "building"], shape: shapely.Geometry) -> int | None:
    """Of the table in which this outline is typed."""
    for index, table in enumerate(sketch.written.fences if kind == "fence" else sketch.written.buildings):
        corners_m = sketch.corners_m(table)
        if corners_m is not None and shapely.hausdorff_distance(shapely.Polygon(corners_m), shape) < 1e-6:
            return index
    return None


def needs_height(site: Site, building: Building) -> bool:
    """A typed height counts as known, so a doubtful one must not be carried over unseen."""
    return building.height_from != "stated" or any(doubt.building == building.name for doubt in site.doubts)


class Adopt(BaseModel):
    """A fence that is extended keeps its table."""

    do: Literal["adopt"]

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        for enclosure in review.needed_enclosures:
            fence, old = enclosure.as_fence, enclosure.extended
            if len(old) == 1 and (index := typed_index(sketch, "fence", old[0].enclosure)) is not None:
                set_outline(document, sketch, "fence", index, enclosure.corners_m, True)
                continue
            keys = {"mounted_on": fence.mounted_on, "access": fence.access == "none" and "none"}
            add_outline(document, sketch, "fence", enclosure.corners_m, True, **{k: v for k, v in keys.items() if v})


class Override(BaseModel):
    """Types in the building at `at`, in place of the file's. A blank `height` keeps the file's."""

    do: Literal["override"]
    at: LatLon
    height: str
    access: Access
    roof_access: Access

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        site, point = review.assessment.site, shapely.Point(local_m(sketch, [self.at])[0])
        if (building := building_at(site, point.x, point.y)) is None:
            raise InputError("there is no building at that point. Click inside one.")
        keys: dict[str, Any] = {"name": building.name, "overrides": True}
        if self.height.strip():
            with located("height"):
                HEIGHT.within(0.01, 1000)(self.height)
            keys["height"] = spelling.as_value("height", phrases.printable(self.height))
        elif needs_height(site, building):
            raise InputError("height: the file's is missing or unsure. Give the real one, such as 30 ft.")
        else:
            keys["height"] = phrases.rounded(building.height_m or 0, 3)
        limited = {"access": self.access, "roof_access": self.roof_access}
        keys |= {key: value for key, value in limited.items() if value != "public"}
        keys |= {"attenuation": building.attenuation_db} if building.attenuation_db else {}
        # A tower on it is a building of its own.
        others = [site.buildings[i] for i in site.footprint_index.query(building.footprint, "intersects").tolist()]
        towers = [own.footprint for own in others if own is not building and own.roof_m > building.roof_m]
        part = min(shapely.get_parts(building.footprint - shapely.union_all(towers)), key=point.distance)
        add_outline(document, sketch, "building", one_ring(part), True, **keys)
