"""The changes that the page can ask for, and what each does to the site file. Positions are WGS84."""

from itertools import count
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, NonNegativeInt

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing import spelling
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.editor.units import as_before, unit_beside, with_unit
from radhaz_geo.inputs.sitefile.tables import REPEATED
from radhaz_geo.inputs.values.positions import pasted_position

Kind = Literal["site", "antenna", "fence", "building", "platform", "terrain", "imagery", "plan", "inventory", "filing"]
ShapeKind = Literal["fence", "building", "platform"]
LatLon = tuple[Annotated[FiniteFloat, Field(ge=-90, le=90)], Annotated[FiniteFloat, Field(ge=-540, le=540)]]
Moves = Literal["everything", "antennas", "origin"]
_OPTIONAL = ("terrain", "imagery", "plan", "inventory", "filing")
# A corner that has moved less than this keeps its spelling.
_UNMOVED_M = 0.002


def local_m(sketch: Sketch, positions: list[LatLon]) -> Floats:
    return sketch.around.located("the map").to_local(np.array(positions)[:, ::-1])


def written_table(document: SiteDocument, kind: Kind, index: int) -> dict[str, Any]:
    tables = document.tables(kind)
    if index >= len(tables) and (index or kind in REPEATED):
        raise InputError(f"there is no {kind} {index + 1}. Load the page again.")
    return tables[index] if tables else {}


def _new_name(document: SiteDocument, kind: Kind, stem: str) -> str:
    taken = {str(table.get("name")) for table in document.tables(kind)}
    return next(name for number in count(len(taken) + 1) if (name := f"{stem}{number}") not in taken)


def _in_feet(sketch: Sketch, like: Any) -> bool:
    return sketch.written.site.units == "ft" if like is None else spelling.is_in_feet(like)


def set_outline(
    document: SiteDocument, sketch: Sketch, kind: ShapeKind, index: int, corners_m: Floats, is_exact: bool
) -> None:
    written = written_table(document, kind, index)
    table = sketch.written.shapes[kind][index]
    key, old_m = "offsets" if table.offsets else "coordinates", sketch.corners_m(table)
    if old_m is None:
        raise InputError(f"{table.place}: its outline is not typed in the site file, so it can't be reshaped here.")
    if key == "offsets":
        corners = [spelling.lengths(corner, _in_feet(sketch, written[key]), is_exact) for corner in corners_m.tolist()]
    else:
        corners = sketch.stated_deg(corners_m).round(8).tolist()
    for number, corner_m in enumerate(corners_m):
        if (away_m := np.hypot(*(old_m - corner_m).T)).min() < _UNMOVED_M:
            corners[number] = written[key][int(away_m.argmin())]
    is_closed = len(written[key]) > len(old_m)
    document.set(kind, key, corners + corners[:is_closed], index)


def add_outline(
    document: SiteDocument, sketch: Sketch, kind: ShapeKind, corners_m: Floats, is_exact: bool, **keys: Any
) -> None:
    offsets = [spelling.lengths(corner, _in_feet(sketch, None), is_exact) for corner in corners_m.tolist()]
    document.append_table(
        kind, {"name": _new_name(document, kind, f"{kind.capitalize()} "), **keys, "offsets": offsets}
    )


def _goes_with(kind: Kind, table: dict[str, Any], key: str) -> bool:
    """Whether nothing of use is left of a table without this key. A plan's corners are only those of its file."""
    if kind == "plan" and key == "file":
        return bool(table)
    return kind in _OPTIONAL and table.keys() == {key}


class SetKey(BaseModel):
    """A blank removes the key. `accept.CODE: SUBJECT` is one entry of `accept`, and `position` two keys.

    The keys `instead_of` are removed in the same step. `moves` says what goes along with a corrected position.
    """

    do: Literal["set"]
    kind: Kind
    index: NonNegativeInt = 0
    key: Annotated[str, Field(max_length=100_000)]
    text: str
    instead_of: list[str] = []
    moves: Moves | None = None

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        for other in self.instead_of:
            if other in written_table(document, self.kind, self.index):
                document.remove(self.kind, other, self.index)
        table, (key, _, code) = written_table(document, self.kind, self.index), self.key.partition(".")
        text = "\n".join(map(phrases.printable, self.text.replace("\t", "; ").splitlines())).strip()
        unit, written = unit_beside(self.kind, key, sketch.written.site.units), table.get(self.key, "")
        if key == "accept" and code:
            document.set_entry(self.kind, key, code, text or None)
        elif key == "position":
            if not text:
                raise InputError("the station needs a position. Paste its latitude and longitude, or a map's link.")
            for name, angle in zip(("latitude", "longitude"), pasted_position(text), strict=True):
                document.set(self.kind, name, spelling.as_value(name, angle), self.index)
        elif text and (unit or text != spelling.as_text(self.key, written)):
            value = spelling.as_value(self.key, text)
            document.set(self.kind, self.key, as_before(with_unit(value, unit), written) if unit else value, self.index)
        elif not text and _goes_with(self.kind, table, key):
            document.remove_table(self.kind)
        elif not text and self.key in table:
            document.remove(self.kind, self.key, self.index)


class ApplyRemedy(BaseModel):
    """Several of an antenna's keys, in one step."""

    do: Literal["remedy"]
    index: NonNegativeInt
    texts: dict[str, str]

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        for key, text in self.texts.items():
            SetKey(do="set", kind="antenna", index=self.index, key=key, text=text).apply(document, sketch)


class Remove(BaseModel):
    do: Literal["remove"]
    kind: Literal["antenna", "fence", "building", "platform"]
    index: NonNegativeInt

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        written_table(document, self.kind, self.index)
        if self.kind == "antenna":
            _pin_origin(document, sketch)
        document.remove_table(self.kind, self.index)


class Outline(BaseModel):
    """Without `index`, a new one."""

    do: Literal["outline"]
    kind: ShapeKind
    index: NonNegativeInt | None = None
    corners: Annotated[list[LatLon], Field(min_length=3, max_length=caps.SHAPE_VERTICES)]

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        if self.index is None:
            add_outline(document, sketch, self.kind, local_m(sketch, self.corners), False)
        else:
            set_outline(document, sketch, self.kind, self.index, local_m(sketch, self.corners), False)


def _pin_origin(document: SiteDocument, sketch: Sketch) -> None:
    """Where an antenna's position is the origin, all offsets would otherwise move with it."""
    if sketch.around.frame and sketch.gathered.anchor is not sketch.gathered.site:
        longitude_deg, latitude_deg = sketch.stated_deg(np.zeros((1, 2)))[0].round(8).tolist()
        document.set("site", "latitude", latitude_deg)
        document.set("site", "longitude", longitude_deg)


class Move(BaseModel):
    """`member` counts among the table's `offsets`."""

    do: Literal["move"]
    index: NonNegativeInt
    member: NonNegativeInt = 0
    at: LatLon

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        written, to_m = written_table(document, "antenna", self.index), local_m(sketch, [self.at])
        mount = next((mount for mount in sketch.mounts if mount.owner == (self.index, self.member)), None)
        if mount is None or mount.at_m is None:
            raise InputError("this antenna's position has a fault. Correct it in its form.")
        table = sketch.written.antennas[self.index]
        if table.latitude is not None and not table.offsets:
            _pin_origin(document, sketch)
            longitude_deg, latitude_deg = sketch.stated_deg(to_m, table.datum)[0].tolist()
            for key, angle_deg, letters in (("latitude", latitude_deg, "NS"), ("longitude", longitude_deg, "EW")):
                document.set("antenna", key, spelling.coordinate(angle_deg, letters, written[key]), self.index)
            return
        key = "offsets" if table.offsets else "offset"
        moved_m = to_m[0] - mount.at_m + (mount.table.offset or (0, 0))
        value = spelling.lengths(tuple(moved_m.tolist()), _in_feet(sketch, written.get(key)))
        if table.offsets:
            listed = written[key] if isinstance(written[key], list) else table.offsets
            value = [value if member == self.member else pair for member, pair in enumerate(listed)]
        document.set("antenna", key, value, self.index)


class AddAntenna(BaseModel):
    """A copy of the antenna `like`, on the ground."""

    do: Literal["antenna"]
    like: NonNegativeInt | None = None
    at: LatLon

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        own = ("name", "offset", "offsets", "quantity", "latitude", "longitude", "datum", "mounted_on", "exclusive")
        keys = {} if self.like is None else written_table(document, "antenna", self.like)
        offset = spelling.lengths(tuple(local_m(sketch, [self.at])[0].tolist()), _in_feet(sketch, None))
        copied = {key: value for key, value in keys.items() if key not in own}
        document.append_table("antenna", {"name": _new_name(document, "antenna", "ES-"), **copied, "offset": offset})
