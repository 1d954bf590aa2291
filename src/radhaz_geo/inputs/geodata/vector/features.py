"""What each format's reader gives."""

from dataclasses import dataclass, field
from typing import Any

from shapely import Geometry

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import listing, quoted

Properties = dict[str, Any]


@dataclass
class Features:
    """In the file's own coordinates. `numbers` count from 1 in the file, and `extent` may take in unread features."""

    shapes: list[Geometry | None]
    properties: list[Properties]
    crs: str | None
    numbers: list[int] = field(default_factory=list)
    extent: tuple[float, float, float, float] | None = None
    is_osm: bool = False
    remarks: list[str] = field(default_factory=list)


def check_size(features: int, vertices: int = 0) -> None:
    if features > caps.FILE_FEATURES or vertices > caps.FILE_VERTICES:
        raise InputError(
            f"it is over the limit of {caps.FILE_FEATURES:,} features or {caps.FILE_VERTICES:,} vertices. "
            "Cut it down to a few kilometres around the site."
        )


def pick_layers(available: list[str], wanted: tuple[str, ...]) -> list[str]:
    """The layers that `wanted` names, in any letter case."""
    for name in wanted:
        if name.lower() not in map(str.lower, available):
            raise InputError(f"there is no layer {quoted(name)}. Choose from {_listed(available)}.")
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
