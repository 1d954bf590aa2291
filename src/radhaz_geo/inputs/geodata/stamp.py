"""What a file that `fetch` wrote says of itself, in its metadata."""

import json
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.remarks import DataSource

_KEY = "RADHAZ_GEO_FETCH"


class Stamp(NamedTuple):
    """`area_deg` is all that was asked for, as longitude and latitude. It is covered, also where it holds nothing.

    `lacking` names the sources that didn't answer.
    `digest` is that of the content as it was written, which tells whether it has been edited.
    `has_towers` says that towers, tanks, stadiums and cable cars were asked for. Older downloads lack them.
    """

    sources: tuple[DataSource, ...]
    area_deg: Geometry
    lacking: tuple[str, ...] = ()
    digest: str = ""
    has_bridges: bool = False
    has_towers: bool = False

    def area_m(self, frame: Frame) -> Geometry:
        return shapely.transform(self.area_deg, frame.to_local).convex_hull

    def to_tags(self) -> dict[str, str]:
        return {_KEY: json.dumps(self._asdict() | {"area_deg": shapely.to_wkt(self.area_deg, rounding_precision=8)})}


def read_stamp(tags: Mapping[str, str] | None) -> Stamp | None:
    """A file with a damaged one is read like any other."""
    try:
        said = json.loads((tags or {})[_KEY])
        area_deg = shapely.from_wkt(said["area_deg"])
        if not area_deg.area > 0 or not (np.abs(area_deg.bounds) <= [360, 90, 360, 90]).all():
            return None
        sources = tuple(_with_licence(DataSource(*map(_text, source))) for source in said["sources"][:10])
        lacking = tuple(map(_text, said["lacking"][:10]))
        has_bridges, has_towers = said.get("has_bridges") is True, said.get("has_towers") is True
        return Stamp(sources, area_deg, lacking, _text(said["digest"]), has_bridges, has_towers)
    except (LookupError, TypeError, ValueError, AttributeError, RuntimeError, shapely.errors.ShapelyError):
        return None


def _with_licence(source: DataSource) -> DataSource:
    """Version 0.2.0 left it out of one credit."""
    if source.name == "USA Structures" and "CC BY" not in source.credit:
        return source._replace(credit=f"{source.credit}, CC BY 4.0")
    return source


def _text(value: object) -> str:
    return phrases.printable(str(value))[:500]


def fetched_elsewhere(away_m: float) -> InputError:
    return InputError(
        f"it was fetched for a place {phrases.distance(away_m)} from the site. "
        "Check the site's position, and run radhaz-geo fetch on the site file again."
    )
