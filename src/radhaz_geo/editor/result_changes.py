"""The changes that rest on a result: adopting the proposed fence, and correcting a building from a file."""

from typing import Any, Literal

import numpy as np
import shapely
from pydantic import BaseModel, NonNegativeInt

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.shapes import one_ring, polygonal
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.changes import LatLon, ShapeKind, add_outline, local_m, set_outline
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.editor.units import site_unit, with_unit
from radhaz_geo.inputs.sitefile.key_values import building_heights_m
from radhaz_geo.review.exposure.probe import building_at
from radhaz_geo.review.fencing.review import FenceReview
from radhaz_geo.site.buildings import Access, Building
from radhaz_geo.site.model import Site


def typed_index(sketch: Sketch, kind: ShapeKind, shape: shapely.Geometry) -> int | None:
    """Of the table in which this outline is typed."""
    for index, table in enumerate(sketch.written.shapes[kind]):
        corners_m = sketch.corners_m(table)
        if corners_m is not None and shapely.hausdorff_distance(shapely.Polygon(corners_m), shape) < 1e-6:
            return index
    return None


def needs_height(building: Building) -> bool:
    """A typed height counts as known, so a doubtful one must not be carried over unseen."""
    return building.height_from != "stated" or not (building.heights is None or building.heights.is_of_slope)


def _in_order_of(old_m: Any, corners_m: Floats) -> Floats:
    """The same way round and from the same corner, so that those that stay keep their lines and comments."""
    corners_m = corners_m[::-1] if shapely.is_ccw(shapely.linearrings(old_m)) else corners_m
    away_m = np.linalg.norm(old_m[:, None] - corners_m, axis=2)
    return np.roll(corners_m, -int(away_m[(away_m.min(axis=1) < 0.01).argmax()].argmin()), axis=0)


def _own_part(site: Site, building: Building, point: shapely.Geometry, has_height: bool) -> shapely.Geometry:
    """Without the buildings on it that are taller, or may be. Only a typed height answers for one that covers it."""
    area = building.footprint
    others = [site.buildings[index] for index in site.solids_touching(area)] if building.is_solid else []
    towers = [
        own.footprint
        for own in others
        if own is not building
        and (own.roof_m > building.roof_m or needs_height(own))
        and not (has_height and own.footprint.buffer(0.1).covers(area))
    ]
    if (rest := polygonal(area - shapely.union_all(towers))).buffer(-0.05).is_empty:
        raise InputError("height: another outline covers this one, and may be taller. Give the real height.")
    return min(shapely.get_parts(rest), key=point.distance)


def in_shape(review: FenceReview, rectangle: bool) -> FenceReview:
    return FenceReview(review.assessment, wanted_shape="rectangle") if rectangle else review


class Adopt(BaseModel):
    """Adds the proposal as a proposed fence. One that is itself only proposed is reshaped instead.

    Without `index`, it adds all the enclosures.
    """

    do: Literal["adopt"]
    index: NonNegativeInt | None = None
    rectangle: bool = False

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        needed = in_shape(review, self.rectangle).needed_enclosures
        for enclosure in needed if self.index is None else needed[self.index : self.index + 1]:
            fence, old = enclosure.as_fence, enclosure.extended
            drafts = [own for own in old if own.is_proposed]
            if len(drafts) == 1 and (index := typed_index(sketch, "fence", drafts[0].enclosure)) is not None:
                corners_m = _in_order_of(sketch.corners_m(sketch.written.fences[index]), enclosure.corners_m)
                set_outline(document, sketch, "fence", index, corners_m, True)
                continue
            keys = {"proposed": True, "mounted_on": fence.mounted_on, "access": fence.access == "none" and "none"}
            add_outline(document, sketch, "fence", enclosure.corners_m, True, **{k: v for k, v in keys.items() if v})


class Override(BaseModel):
    """Types in the building or platform at `at`, by preference that of `name`, in place of the file's.

    A blank `height` keeps the file's.
    """

    do: Literal["override"]
    at: LatLon
    name: str = ""
    height: str
    access: Access
    roof_access: Access = "public"

    def apply(self, document: SiteDocument, sketch: Sketch, review: FenceReview) -> None:
        site, point = review.assessment.site, shapely.Point(local_m(sketch, [self.at])[0])
        if (building := building_at(site, point.x, point.y, self.name)) is None:
            raise InputError("there is no building at that point. Click inside one.")
        keys: dict[str, Any] = {"access": self.access, "roof_access": self.roof_access}
        if self.height.strip():
            typed = spelling.as_value("height", phrases.printable(self.height))
            keys["height"] = with_unit(typed, site_unit(sketch.written.site.units))
            with located("height"):
                building_heights_m(keys["height"])
        elif needs_height(building):
            raise InputError("height: the file's is missing or unsure. Give the real one, such as 30 ft.")
        type_in(document, sketch, site, building, point, keys)


def type_in(
    document: SiteDocument,
    sketch: Sketch,
    site: Site,
    building: Building,
    point: shapely.Geometry,
    changed: dict[str, Any],
) -> None:
    """Write a file's building into the site file, in its place, with some of its keys changed."""
    keys: dict[str, Any] = {
        "name": building.name,
        "overrides": True,
        "height": f"{phrases.rounded(building.height_m or 0, 3):g} m",
        "mounted_on": building.mounted_on,
        "access": building.access,
        "roof_access": building.roof_access,
        "lattice": building.is_lattice,
        "attenuation": building.attenuation_db,
    } | changed
    if not building.is_solid:
        del keys["roof_access"]
    # Public access is the default, except for a platform on a roof, which would take that of the roof.
    usual = [key for key in ("access", "roof_access") if keys.get(key) == "public" and not building.mounted_on]
    keys = {key: value for key, value in keys.items() if value and key not in usual}
    part = _own_part(site, building, point, "height" in changed)
    # As coordinates, so that it stays on the file's building wherever the site's origin is put.
    document.append_table(building.noun, keys | {"coordinates": sketch.stated_deg(one_ring(part)).round(8).tolist()})
