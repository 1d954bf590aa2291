"""What is drawn stays where it is on the earth when the site's position is corrected, unless it is all moved."""

from typing import Literal

import numpy as np
from pydantic import BaseModel

from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.changes import LatLon, SetKey
from radhaz_geo.editor.sketch import Sketch, sketch
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.site.frame import Frame

_PLACING_KEYS = ("position", "latitude", "longitude", "datum")


def after_a_change(change: BaseModel, document: SiteDocument, before: Sketch, left_at: LatLon | None) -> LatLon | None:
    """If it corrected the position, gives the origin that whatever stays behind counted from.

    `left_at` is that origin where the change before this one was a correction too.
    """
    if not (isinstance(change, SetKey) and change.key in _PLACING_KEYS):
        return None
    frame, after = before.around.frame, sketch(Unsaved(document.path, document.to_bytes()))
    if frame and after.around.frame != frame and _keep_on_the_earth(document, before, after):
        return left_at or frame.lat_lon(0, 0)
    return left_at


def _keep_on_the_earth(document: SiteDocument, before: Sketch, after: Sketch) -> bool:
    """Writes what counted from the old origin as coordinates. Gives whether anything stays behind."""
    datum, stays = after.written.site.datum or "WGS84", before.written.plan is not None
    is_new_datum = datum != (before.written.site.datum or "WGS84")
    for kind, tables in before.written.shapes.items():
        for index, table in enumerate(tables):
            if (corners_m := before.corners_m(table)) is None:
                continue
            stays = True
            if table.offsets or is_new_datum:
                document.set(kind, "coordinates", before.stated_deg(corners_m, datum).round(8).tolist(), index)
                document.remove(kind, "offsets", index)
    for index, antenna in enumerate(before.written.antennas):
        if antenna.given("latitude", "longitude") or not (antenna.offsets or any(antenna.offset or ())):
            stays |= antenna.latitude is not None and antenna is not before.written.anchor
            continue
        stays, at_m = True, np.array([antenna.offset or (0, 0)], float)
        longitude_deg, latitude_deg = before.stated_deg(at_m, antenna.datum or datum)[0].round(8).tolist()
        document.set("antenna", "latitude", latitude_deg, index)
        document.set("antenna", "longitude", longitude_deg, index)
        document.remove("antenna", "offset", index)
    return stays


class MoveAll(BaseModel):
    """Puts everything where it stood from `origin`, but for the buildings of a file that were given a height."""

    do: Literal["move-all"]
    origin: LatLon

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        old, in_feet = Frame(*self.origin), sketch.written.site.units == "ft"
        frame = sketch.around.located("moving it all")
        for kind, tables in sketch.written.shapes.items():
            for index, table in enumerate(tables):
                corners_m = sketch.corners_m(table)
                if corners_m is not None and not (isinstance(table, BuildingTable) and table.overrides):
                    offsets_m = old.to_local(frame.to_lon_lat(corners_m)).tolist()
                    document.set(kind, "offsets", [spelling.lengths(own, in_feet, True) for own in offsets_m], index)
                    document.remove(kind, "coordinates", index)
        if sketch.written.plan and (corners := sketch.written.plan.corners):
            document.set("plan", "corners", frame.to_lon_lat(old.to_local(np.array(corners))).round(8).tolist())
        for index, antenna in enumerate(sketch.written.antennas):
            if antenna.latitude is None or antenna.longitude is None or antenna is sketch.written.anchor:
                continue
            way = sketch.conversion(antenna.datum)
            (offset_m,) = way.to_local(old, np.array([[antenna.longitude, antenna.latitude]])).tolist()
            for key in ("latitude", "longitude"):
                document.remove("antenna", key, index)
            if antenna.offsets and np.hypot(*offset_m) > 0.01:
                moved_m = np.add(antenna.offsets, offset_m).tolist()
                document.set("antenna", "offsets", [spelling.lengths(own, in_feet, True) for own in moved_m], index)
            elif not antenna.offsets:
                document.set("antenna", "offset", spelling.lengths(offset_m, in_feet, True), index)
