"""What each format's reader gives."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import listing, quoted
from radhaz_geo.inputs.geodata.stamp import Stamp

Properties = dict[str, Any]
Box = tuple[float, float, float, float]

FAR = "far from the site"
OTHER_LAYERS = "in other layers"


class Scope(NamedTuple):
    """What is worth reading. `box` gives that for the file's declared system. Picked by name, anything may be."""

    box: Callable[[str | None], Box | None]
    is_by_name: bool


class Rise(NamedTuple):
    """What a shape's own z says of its height, in the file's vertical unit. Unless sure, it is at least that tall."""

    bottom: float
    top: float
    is_sure: bool = True


class Detail(NamedTuple):
    """What sets a feature apart from a plain outline.

    `unread` says why it can't be used, and its shape is then only where it lies. `lacking` says what it lacks.
    Both read after a count, as in "2 drawn as 3D models". `parts` is how many of the file's items it stands for.
    `folders` are the names of those that it is in.
    """

    unread: str = ""
    lacking: str = ""
    is_deleted: bool = False
    is_walked: bool = False
    rise: Rise | None = None
    parts: int = 1
    is_hidden: bool = False
    folders: str = ""


PLAIN = Detail()


@dataclass
class Features:
    """In the file's own coordinates. `numbers` count from 1 in the file, and `extent` may take in unread features.

    `given` is counted apart from the rest: each is either among the features or in `left_out`, where nothing goes that
    could be a wanted building. `incomplete` holds the signs that the file lacks something. `openings` are the points
    at which people can get through a fence.
    """

    shapes: list[Geometry | None]
    properties: list[Properties]
    crs: str | None
    numbers: list[int] = field(default_factory=list)
    extent: Box | None = None
    is_osm: bool = False
    given: int = 0
    noun: str = "feature"
    left_out: Counter[str] = field(default_factory=Counter)
    details: dict[int, Detail] = field(default_factory=dict)
    incomplete: list[str] = field(default_factory=list)
    z_unit_m: float = 1.0
    stamp: Stamp | None = None
    openings: list[tuple[float, float]] = field(default_factory=list)

    def add(self, shape: Geometry | None, properties: Properties, detail: Detail = PLAIN, number: int = 0) -> None:
        if detail != PLAIN:
            self.details[len(self.shapes)] = detail
        self.shapes.append(shape)
        self.properties.append(properties)
        self.numbers.append(number or len(self.shapes))

    def detail(self, index: int) -> Detail:
        return self.details.get(index, PLAIN)


def path_of(points: Any) -> Geometry | None:
    """A line, or as much of one as there are points for."""
    return shapely.linestrings(points) if len(points) > 1 else shapely.Point(points[0]) if len(points) else None


def check_size(features: int, vertices: int = 0) -> None:
    if features > caps.FILE_FEATURES or vertices > caps.FILE_VERTICES:
        raise InputError(
            f"it is over the limit of {caps.FILE_FEATURES:,} features or {caps.FILE_VERTICES:,} vertices. "
            "Cut it down to a few kilometers around the site."
        )


def field_named(name: str, properties: list[Properties], key: str) -> str:
    """The field, in any letter case."""
    known = list(dict.fromkeys(field for row in properties for field in row))
    matches = [name] if name in known else [field for field in known if field.lower() == name.lower()]
    if not matches:
        fields = listing([quoted(field) for field in known], 20) or "none"
        raise InputError(f"{key}: there is no field {quoted(name)}. The fields are {fields}.")
    return matches[0]


class UnknownLayer(InputError):
    def __init__(self, name: str, layers: list[str]) -> None:
        super().__init__(f"there is no layer {quoted(name)}. Choose from {_listed(layers)}.")
        self.layers = list(dict.fromkeys(layers))


def pick_layers(available: list[str], wanted: tuple[str, ...]) -> list[str]:
    """The layers that `wanted` names, in any letter case."""
    for name in wanted:
        if name.lower() not in map(str.lower, available):
            raise UnknownLayer(name, available)
    return [layer for layer in available if layer.lower() in map(str.lower, wanted)]


def choose_layers(with_areas: list[str], available: list[str], wanted: tuple[str, ...]) -> list[str]:
    """The wanted layers, or else the only one that can be meant."""
    if wanted:
        return pick_layers(available, wanted)
    candidates = with_areas or available
    if len(candidates) > 1:
        likely = next((name for name in candidates if "build" in name.lower()), candidates[0])
        raise InputError(
            f"it has the layers {_listed(candidates)}. Choose with layer, such as layer = {quoted(likely)}."
        )
    return candidates


def _listed(names: list[str]) -> str:
    return listing([quoted(name) for name in dict.fromkeys(names)], 15) or "none"
