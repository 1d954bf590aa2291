"""What every reader of geodata needs to know of the site."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path

from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.frame import Frame

# A shift less sure than this can move a building out of a beam.
DOUBTFUL_ACCURACY_M = 5.0
Memory = dict[Hashable, tuple[object, "Surroundings", object]]


@dataclass(frozen=True)
class Surroundings:
    """`datum` takes the site file's coordinates to WGS84. Nothing beyond `radius_m` is needed.

    `ways` gathers, by name, how each file was converted, and `fetched`, by kind and name, the area of a fetched one.
    What is in `memory` holds while the `setting` is the same.
    """

    frame: Frame | None
    datum: crs.Conversion
    radius_m: float
    folder: Path
    journal: Journal
    ways: dict[str, crs.Conversion] = field(default_factory=dict)
    fetched: dict[tuple[str, str], Geometry] = field(default_factory=dict)
    memory: Memory = field(default_factory=dict)
    setting: Hashable = None

    def located(self, what: str) -> Frame:
        if self.frame is None:
            raise InputError(f"{what} needs the site's position. Give latitude and longitude under [site].")
        return self.frame

    def conversion(self, named: str, file: str, overridden: bool) -> crs.Conversion:
        system = crs.parse_crs(named)
        way = crs.conversion(system, self.located("a file"))
        source = "as the site file says" if overridden else "as the file says"
        name = system.name if system.name not in ("unknown", "unnamed") else "in a projection of its own"
        self.journal.read_as(file, f"its coordinates are {name}, {source}.")
        self.note_shift(file, way)
        self.ways[file] = way
        return way

    def note_fetched(self, what: str, file: str, stamp: Stamp) -> Geometry:
        """Gives the area that the file covers."""
        self.journal.sources += stamp.sources
        self.fetched[what, file] = stamp.area_m(self.located("a file"))
        return self.fetched[what, file]

    def note_shift(self, place: str, way: crs.Conversion) -> None:
        if way.operation:
            text = f"shifted to WGS84 by {way.operation}."
            self.journal.state(
                f"Positions in another datum are {text} The shift moves everything in that datum by the same amount, "
                "together with all that is placed by offsets, so it does not change the distances between them. Its "
                "accuracy matters only against data in a different datum."
            )
            if 0 <= way.accuracy_m < DOUBTFUL_ACCURACY_M:
                self.journal.read_as(place, text)
            else:
                self.journal.warn(place, text)


def far_away(nearest_m: float, centre: Floats, way: crs.Conversion, around: Surroundings) -> InputError:
    frame = around.located("a file")
    hint = crs.position_hint(way.forward(centre[None])[0], frame) or crs.crs_hint(centre, frame)
    if nearest_m >= 2e7:
        return InputError(f"its coordinates are no place on earth in its coordinate system. {hint}")
    if hint.startswith("Ask"):
        hint = "Check the site's position and that it is the right file. If its coordinate system is wrong, add crs."
    return InputError(f"its data lies {phrases.distance(nearest_m)} from the site. {hint}")
