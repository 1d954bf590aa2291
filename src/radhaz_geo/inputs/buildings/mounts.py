"""Finds the building or platform that a `mounted_on` names."""

import difflib
from collections.abc import Sequence

from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.site.buildings import Building

# Footprints from public files can be this far out.
_OFF_ROOF_M = 25.0


def named_buildings(name: str, buildings: Sequence[Building]) -> list[Building]:
    found = [building for building in buildings if building.name == name]
    found = found or [building for building in buildings if building.name.casefold() == name.casefold()]
    if not found:
        nearest = difflib.get_close_matches(name, [building.name for building in buildings[:20_000]], 1, 0.3)
        remedy = f"The nearest name is {quoted(nearest[0])}." if nearest else "Add it as a [[building]]."
        raise InputError(f"mounted_on: no building is named {quoted(name)}. {remedy}")
    return found


def mount_under(name: str, foot: Geometry, buildings: Sequence[Building]) -> Building:
    """The one of that name that something at `foot` stands on."""
    host = min(named_buildings(name, buildings), key=lambda building: building.rank_under(foot))
    if host.height_m is None:
        raise InputError(f"mounted_on: the height of {quoted(host.name)} is unknown. Give the {host.noun} a height.")
    if (away_m := host.footprint.distance(foot)) > _OFF_ROOF_M:
        raise InputError(
            f"it is {phrases.length(away_m)} outside {quoted(host.name)}, which it is mounted on. "
            "Correct its offset or its position."
        )
    return host
