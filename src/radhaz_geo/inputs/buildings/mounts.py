"""Turns the name in a `mounted_on` into the identity of a place. Antennas, platforms and barriers share one rule."""

import difflib
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.basics.shapes import TOUCHING_M
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.buildings import OPENNESS, SAME_M, Building
from radhaz_geo.site.model import Fence
from radhaz_geo.site.remarks import Doubt

# Footprints from public files can be this far out.
_OFF_ROOF_M = 25.0
# A barrier along the parapet is drawn up to this far over the edge.
OVER_THE_EDGE_M = 1.0
_RENAME = "Give each structure a different name."


class Meant(NamedTuple):
    """The outlines that a name can mean at one spot, the likeliest first, and whether they are different places."""

    outlines: list[Building]
    is_ambiguous: bool


def _named(name: str, buildings: Sequence[Building]) -> list[Building]:
    named = [building for building in buildings if building.name == name]
    named = named or [building for building in buildings if building.name.casefold() == name.casefold()]
    if not named:
        nearest = difflib.get_close_matches(name, [building.name for building in buildings[:20_000]], 1, 0.3)
        remedy = f"The nearest name is {quoted(nearest[0])}." if nearest else "Add it as a [[building]]."
        raise InputError(f"mounted_on: no building is named {quoted(name)}. {remedy}")
    return named


def _meant(name: str, shape: Geometry, buildings: Sequence[Building]) -> Meant:
    """Return the outlines of that name that lie under a shape, or else the nearest.

    They are one place if those that are open to the sky there are on one level, or are the parts of one building.
    """
    named, core = _named(name, buildings), shape.buffer(-OVER_THE_EDGE_M) or shape
    distances_m = [building.footprint.distance(core) for building in named]
    nearest_m = min(distances_m, default=0.0)
    under = [own for own, away_m in zip(named, distances_m, strict=True) if away_m <= nearest_m + TOUCHING_M]
    under.sort(key=lambda own: (own.is_platform, -own.roof_m, -OPENNESS[own.roof_access], own.low_m))

    def is_open_to_the_sky(building: Building) -> bool:
        taller = [own.footprint for own in under if own.is_solid and own.roof_m > building.roof_m + SAME_M]
        there = core & building.footprint
        return building.is_platform or not there or not shapely.union_all(taller).buffer(TOUCHING_M).covers(there)

    tops = list(filter(is_open_to_the_sky, under))
    is_one_level = all(abs(own.roof_m - tops[0].roof_m) <= SAME_M for own in tops)
    is_one_building = not any(own.is_platform for own in tops) and sum(not own.is_part for own in tops) <= 1
    return Meant(under, not (is_one_level or is_one_building))


def _ambiguity(subject: str, name: str) -> str:
    return (
        f"{subject} is mounted on {quoted(name)}, but more than one structure there has that name, and their heights "
        "differ."
    )


def mount_under(name: str, foot: Geometry, buildings: Sequence[Building], subject: str, journal: Journal) -> Building:
    """Return the building or platform that something stands on. `subject` names that thing, for a doubt."""
    meant = _meant(name, foot, buildings)
    host = meant.outlines[0]
    if host.height_m is None:
        raise InputError(f"mounted_on: the height of {quoted(host.name)} is unknown. Give the {host.noun} a height.")
    if (away_m := host.footprint.distance(foot)) > _OFF_ROOF_M:
        raise InputError(
            f"it is {phrases.length(away_m)} outside {quoted(host.name)}, which it is mounted on. "
            "Correct its offset or its position."
        )
    if meant.is_ambiguous:
        drawn = f"The {host.noun} that is {phrases.length(host.height_m)} high is assumed."
        text = f"{_ambiguity(subject, host.name)} {drawn}"
        places = shapely.union_all([own.footprint for own in meant.outlines])
        journal.doubt(Doubt("ambiguous-name", "", text, _RENAME, host.name, at=places))
    return host


def with_access_of_its_roof(
    platform: Building, roof: Building, buildings: Sequence[Building], journal: Journal
) -> Building:
    """Return a platform with the access of its roof, if that is closed and the platform lies wholly on it.

    One that overhangs, or that meets a more public roof, may be reached in another way.
    """
    if roof.roof_access == "public":
        return platform
    core = platform.footprint.buffer(-SAME_M) or platform.footprint
    touching = [building for building in buildings if building.footprint.intersects(core)]
    closed = [own.footprint for own in touching if (own.name, own.roof_access) == (roof.name, roof.roof_access)]
    meets_an_open_roof = any(
        OPENNESS[own.roof_access] > OPENNESS[roof.roof_access] and own.base_m + own.high_m >= roof.base_m + roof.low_m
        for own in touching
    )
    if meets_an_open_roof or not shapely.union_all(closed).covers(core):
        return platform
    text = (
        f"platform {quoted(platform.name)} lies wholly on the roof of {quoted(roof.name)}. It is assumed to be reached "
        "only from that roof, and so to be closed to the public."
    )
    journal.state(phrases.sentence(text))
    journal.read_as("", f"{phrases.sentence(text)} If there is another way onto it, give its access.")
    return platform._replace(access=roof.roof_access, roof_access=roof.roof_access)


def on_its_roofs(fence: Fence, buildings: Sequence[Building], journal: Journal) -> Fence:
    """Return a barrier with the identities of the roofs that it protects. A fence on the ground stays as it is."""
    if fence.mounted_on is None:
        return fence
    meant = _meant(fence.mounted_on, fence.enclosure, buildings)
    fence = fence._replace(mounted_on=meant.outlines[0].name)
    if meant.outlines[0].is_lattice and not meant.is_ambiguous:
        raise InputError(f"mounted_on: {quoted(fence.mounted_on)} is a lattice, which has no roof. Give its access.")
    if meant.is_ambiguous:
        # Leaving a barrier out hides nothing, so this is no doubt.
        text = (
            f"{_ambiguity(f'The barrier {quoted(fence.name)}', meant.outlines[0].name)} The barrier is not counted on "
            "any of them."
        )
        journal.warn(fence.table, f"{text} {_RENAME}")
        journal.state(text)
        return fence
    return fence._replace(roofs=frozenset(building.identity for building in meant.outlines))
