"""The changes that name one of the user's files in the site file."""

import cmath
import math
from typing import Annotated, Any, Literal, cast, get_args

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, NonNegativeInt, PositiveInt

from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.phrases import printable
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.changes import Kind, LatLon, local_m, written_table
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.editor.units import site_unit, with_unit
from radhaz_geo.inputs.values.quantities import AZIMUTH, LENGTH

Use = Literal[
    "building", "fence", "platform", "terrain", "imagery", "plan", "inventory", "pattern", "photograph", "logo"
]
_ANSWERED = ("layer", "feature", "height_field", "height_unit", "unit", "crs", "sheet", "page")
# From the sheet's lower left corner, right and up, in widths of the sheet.
_OnTheSheet = tuple[Annotated[FiniteFloat, Field(ge=-1, le=2)], Annotated[FiniteFloat, Field(ge=-1, le=1000)]]
# Points that are closer, in widths of the sheet, leave the scale too unsure.
_LEAST_APART = 0.05


def _replace_table(document: SiteDocument, name: str, keys: dict[str, Any]) -> None:
    if document.tables(name):
        document.remove_table(name)
    document.append_table(name, keys)


class UseFile(BaseModel):
    """`answers` are to the file's questions. A pattern goes to the antenna of that index.

    A file that `updates` a table takes the place of that table's file, and is read as that one was.
    """

    do: Literal["file"]
    use: Use
    file: str
    answers: dict[str, str] = {}
    antenna: NonNegativeInt = 0
    updates: NonNegativeInt | None = None

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        given = {key: printable(text).strip() for key, text in self.answers.items() if text.strip()}
        keys: dict[str, Any] = {"file": printable(self.file)} | {key: given[key] for key in _ANSWERED if key in given}
        if columns := {key.partition(".")[2]: text for key, text in given.items() if key.startswith("columns.")}:
            keys["columns"] = columns
        if self.updates is not None and self.use in get_args(Kind):
            written = written_table(document, cast(Kind, self.use), self.updates)
            if columns and isinstance(written.get("columns"), dict):
                keys["columns"] = written["columns"] | columns
            for key, value in keys.items():
                document.set(self.use, key, value, self.updates)
        elif self.use in ("building", "fence", "platform"):
            document.append_table(self.use, keys)
        elif self.use == "pattern":
            written_table(document, "antenna", self.antenna)
            document.set("antenna", "sidelobes", keys["file"], self.antenna)
        elif self.use == "logo":
            document.set("filing", "logo", keys["file"])
        elif self.use == "photograph":
            others = written_table(document, "filing", 0).get("photographs", [])
            document.set("filing", "photographs", [*(others if isinstance(others, list) else [others]), keys["file"]])
        else:
            _replace_table(document, self.use, keys)
        # A new station's blank antenna would only be a fault beside the list.
        if self.use == "inventory" and [list(table) for table in document.tables("antenna")] == [["name"]]:
            document.remove_table("antenna")


class PlacePlan(BaseModel):
    """Two `points` are `at` two places on the map. Or they are `length` apart, and a third is the antenna.

    `north` is then the turn of the north arrow, clockwise from up the sheet.
    """

    do: Literal["plan"]
    file: str
    page: PositiveInt = 1
    points: Annotated[list[_OnTheSheet], Field(min_length=2, max_length=3)]
    at: Annotated[list[LatLon], Field(min_length=1, max_length=2)]
    length: str = ""
    north: str = ""

    def apply(self, document: SiteDocument, sketch: Sketch) -> None:
        points, at_m = [complex(*own) for own in self.points], [complex(*own) for own in local_m(sketch, self.at)]
        if abs(apart := points[1] - points[0]) < _LEAST_APART:
            raise InputError("the two points are too close together to give the scale. Choose two that are far apart.")
        if len(at_m) == 2:
            width_m, left_at = (at_m[1] - at_m[0]) / apart, points[0]
        else:
            with located("From 1 to 2"):
                length_m = LENGTH.within(0.1, 20_000)(with_unit(self.length, site_unit(sketch.written.site.units)))
            with located("True north"):
                turn_rad = math.radians(AZIMUTH(self.north.strip() or 0))
            width_m, left_at = cmath.rect(length_m / abs(apart), turn_rad), points[-1]
        if abs(width_m) < 1:
            raise InputError("the two places are too close together to give the scale. Choose two that are far apart.")
        left_m = at_m[0] - width_m * left_at
        corners_m = np.array([[corner.real, corner.imag] for corner in (left_m, left_m + width_m)])
        corners = sketch.stated_deg(corners_m, "WGS84").round(8).tolist()
        page = {"page": self.page} if self.page > 1 else {}
        _replace_table(document, "plan", {"file": printable(self.file), **page, "corners": corners})
