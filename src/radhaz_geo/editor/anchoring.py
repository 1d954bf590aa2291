"""What moves when the site's position is corrected. The user is asked before anything does."""

import math

import numpy as np
from pydantic import BaseModel

from radhaz_geo.basics import phrases
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.changes import Moves, SetKey
from radhaz_geo.editor.sketch import Sketch, sketch
from radhaz_geo.inputs.sitefile.schema import ShapeTable
from radhaz_geo.inputs.sitefile.tables import Unsaved
from radhaz_geo.site.frame import Frame

_PLACING_KEYS = ("position", "latitude", "longitude", "datum")
_SAME_M = 0.005


class Undecided(Exception):
    """The position has changed, and the user must first choose what moves with it."""

    def __init__(self, distance: str, choices: dict[Moves, str], has_list: bool) -> None:
        super().__init__()
        text = f"The new position is {distance} of the old one. Nothing has moved yet."
        if has_list:
            text += " An antenna in the list moves with the position unless the list gives its coordinates."
        self.question = {"text": text, "choices": list(choices.items())}


def after_a_change(change: BaseModel, document: SiteDocument, before: Sketch) -> None:
    """If a change corrected the site's position, move what the user chose. Raises Undecided if there is a choice."""
    if not (isinstance(change, SetKey) and change.kind == "site" and change.key in _PLACING_KEYS):
        return
    old, after = before.around.frame, sketch(Unsaved(document.path, document.to_bytes()))
    if old is None or (new := after.around.frame) == old:
        return
    if len(choices := _choices(before)) > 1 and change.moves is None and new:
        with phrases.in_units(before.written.site.units):
            [(east_m, north_m)] = old.to_local(new.to_lon_lat(np.zeros((1, 2)))).tolist()
            distance = f"{phrases.distance(math.hypot(east_m, north_m))} {phrases.compass(east_m, north_m)}"
        raise Undecided(distance, choices, before.written.inventory is not None)
    # Without a new position to go to, everything stays where it is until there is one.
    moves = (change.moves or next(iter(choices))) if new else "origin"
    datum = after.written.site.datum or "WGS84"
    _hold_outlines(document, before, datum, is_all=moves != "everything")
    if moves == "everything" and new:
        _move_outlines(document, before, new)
    if moves == "origin":
        _hold_antennas(document, before, datum)
    else:
        _move_antennas(document, before, is_onto_it=moves == "antennas" and len(before.mounts) == 1)


def _choices(before: Sketch) -> dict[Moves, str]:
    """Return the ways of moving that differ for this site, each in words."""
    has_outlines = before.written.plan is not None or any(
        before.corners_m(table) is not None and not _is_of_a_file(table)
        for tables in before.written.shapes.values()
        for table in tables
    )
    own = [mount for mount in before.mounts if mount.owner]
    on_it = [mount.table.name or "" for mount in own if mount.at_m and math.hypot(*mount.at_m) < _SAME_M]
    rest = " Fences and other outlines stay where they are." if has_outlines else ""
    choices: dict[Moves, str] = {}
    if has_outlines:
        choices["everything"] = "Move everything: the antennas and all that is drawn keep their layout."
    if len(before.mounts) == 1:
        choices["antennas"] = f"Put the antenna at the new position.{rest}"
    else:
        choices["antennas"] = f"Move all the antennas together.{rest}"
    if on_it and len(on_it) < len(own):
        choices["origin"] = f"Move only {phrases.antennas(on_it, 3)}, at the old position. All else stays."
    elif len(on_it) < len(own):
        choices["origin"] = "Move nothing but the site's reference point."
    return choices


def _is_of_a_file(table: ShapeTable) -> bool:
    """A file's building that was given a height belongs where the file has it."""
    return bool(getattr(table, "overrides", False))


def _hold_outlines(document: SiteDocument, before: Sketch, datum: str, is_all: bool) -> None:
    """Write outlines as coordinates, so that they stay where they are on the earth."""
    is_new_datum = datum != (before.written.site.datum or "WGS84")
    for kind, tables in before.written.shapes.items():
        for index, table in enumerate(tables):
            corners_m = before.corners_m(table)
            if corners_m is not None and (is_all or _is_of_a_file(table)) and (table.offsets or is_new_datum):
                document.set(kind, "coordinates", before.stated_deg(corners_m, datum).round(8).tolist(), index)
                document.remove(kind, "offsets", index)


def _move_outlines(document: SiteDocument, before: Sketch, new: Frame) -> None:
    """Write outlines as offsets, which follow the position, and move the site plan."""
    in_feet, old = before.written.site.units == "ft", before.around.located("moving the site")
    for kind, tables in before.written.shapes.items():
        for index, table in enumerate(tables):
            corners_m = before.corners_m(table)
            if corners_m is not None and not table.offsets and not _is_of_a_file(table):
                offsets = [spelling.lengths(corner_m, in_feet, True) for corner_m in corners_m.tolist()]
                document.set(kind, "offsets", offsets, index)
                document.remove(kind, "coordinates", index)
    if before.written.plan and (corners := before.written.plan.corners):
        document.set("plan", "corners", new.to_lon_lat(old.to_local(np.array(corners))).round(8).tolist())


def _hold_antennas(document: SiteDocument, before: Sketch, datum: str) -> None:
    """Give each antenna that stands apart from the site's position its own coordinates."""
    for index, antenna in enumerate(before.written.antennas):
        if antenna.given("latitude", "longitude") or not (antenna.offsets or any(antenna.offset or ())):
            continue
        at_m = np.array([antenna.offset or (0, 0)], float)
        longitude_deg, latitude_deg = before.stated_deg(at_m, antenna.datum or datum)[0].round(8).tolist()
        document.set("antenna", "latitude", latitude_deg, index)
        document.set("antenna", "longitude", longitude_deg, index)
        document.remove("antenna", "offset", index)


def _move_antennas(document: SiteDocument, before: Sketch, is_onto_it: bool) -> None:
    """Place each antenna by offsets, which follow the position. With `is_onto_it`, it has none."""
    in_feet = before.written.site.units == "ft"
    for index, antenna in enumerate(before.written.antennas):
        if not (is_onto_it or antenna.given("latitude", "longitude")):
            continue
        at_m = [mount.at_m for mount in before.mounts if mount.owner and mount.owner[0] == index and mount.at_m]
        for key in ("latitude", "longitude", "datum", "offset", "offsets"):
            document.remove("antenna", key, index)
        offsets = [spelling.lengths(point_m, in_feet, True) for point_m in at_m]
        if antenna.offsets and not is_onto_it:
            document.set("antenna", "offsets", offsets, index)
        elif at_m and not is_onto_it and math.hypot(*at_m[0]) >= _SAME_M:
            document.set("antenna", "offset", offsets[0], index)
