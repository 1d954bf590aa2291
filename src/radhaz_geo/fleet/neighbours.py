"""Finds the sites whose beams can add up, and loads a site with them around it."""

import hashlib
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.fleet.members import Member, point_m
from radhaz_geo.inputs import provenance
from radhaz_geo.inputs.antennas.radios import read_transmitter
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.load import build
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.rf.limits import PUBLIC, SHARED_RESPONSIBILITY
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.site.buildings import Building, Buildings
from radhaz_geo.site.model import Site
from radhaz_geo.site.remarks import Doubt, Reading
from radhaz_geo.zones.ground import fall_m

# A neighbour that gives less than this share of the limit, wherever a site is over 5%, is left out.
_SLIGHT_SHARE = 0.01
# For datums, which are not shifted at this stage, and for a site whose radio keys can't be read.
_SLACK_M = 500.0


class _Range(NamedTuple):
    """How far from its position a site can answer for exposure, and how far it can add to another's."""

    point_m: tuple[float, float, float]
    answers_m: float
    adds_m: float


def _range(tables: SiteFile, standards: set[Standard]) -> _Range | None:
    anchor, journal = tables.anchor, Journal()
    if anchor is None or anchor.latitude is None or anchor.longitude is None:
        return None
    origin_m = point_m(anchor.latitude, anchor.longitude)
    spread_m = max(
        (
            math.dist(origin_m, point_m(*(tables.position_of(a) or (0, 0)))) + math.hypot(*(a.offset or (0,)))
            for a in tables.antennas
        ),
        default=0,
    )
    radios = [
        found.radio for a in tables.antennas if (found := read_transmitter(a, tables.site, tables.path.parent, journal))
    ]

    def reach_m(share: float, standard: Standard) -> float:
        each_m = (replace(radio, standard=standard).share_reach_m(PUBLIC, share / len(radios)) for radio in radios)
        return min(spread_m, caps.ANTENNA_OFFSET_M) + max(each_m, default=0)

    # What it adds counts by the standard of the site that it adds to.
    adds_m = max(reach_m(_SLIGHT_SHARE, standard) for standard in standards) + _SLACK_M
    return _Range(origin_m, reach_m(SHARED_RESPONSIBILITY, tables.site.standard), adds_m)


def with_neighbours(members: list[Member]) -> list[Member]:
    read = {}
    for index, member in enumerate(members if len(members) > 1 else ()):
        with suppress(InputError):
            read[index] = member.read()[0]
    standards = {tables.site.standard for tables in read.values()}
    ranges = {index: found for index, tables in read.items() if (found := _range(tables, standards))}
    if not ranges:
        return members
    numbers, (points_m, answers_m, adds_m) = np.array(list(ranges)), map(np.array, zip(*ranges.values(), strict=True))
    # Seen along the earth's axis distances only shrink, so the tree misses no pair.
    x_m, y_m, _ = points_m.T
    tree, result = shapely.STRtree(shapely.box(x_m - adds_m, y_m - adds_m, x_m + adds_m, y_m + adds_m)), list(members)
    for own, area in enumerate(shapely.box(x_m - answers_m, y_m - answers_m, x_m + answers_m, y_m + answers_m)):
        near = np.sort(tree.query(area))
        near = near[
            (np.linalg.norm(points_m[near] - points_m[own], axis=1) < answers_m[own] + adds_m[near]) & (near != own)
        ]
        is_crowded = len(near) > caps.NEIGHBOURS
        others = () if is_crowded else tuple(members[number] for number in numbers[near])
        result[numbers[own]] = replace(members[numbers[own]], neighbours=others, is_crowded=is_crowded)
    return result


def fingerprint(member: Member) -> str:
    """Of its own inputs and its neighbours'. Raises `InputError` if its own can't be read."""

    def own(site: Member) -> str:
        tables, journal = site.read()
        journal.check()
        return provenance.fingerprint(tables, provenance.input_files(tables))

    marks = [own(member), "crowded"] if member.is_crowded else [own(member)]
    for neighbour in member.neighbours:
        marks.append(neighbour.name)
        with suppress(InputError):
            marks.append(own(neighbour))
    return marks[0] if len(marks) == 1 else f"radhaz-geo:{hashlib.sha256(repr(marks).encode()).hexdigest()[:24]}"


def load_member(member: Member) -> Site:
    site = build(*member.read())
    if not (member.neighbours or member.is_crowded):
        return site
    joint, added, doubts = site, [], []

    def doubt(name: str, text: str, advice: str) -> None:
        doubts.append(Doubt("unsummed-neighbours", "", text, advice, name))

    if member.is_crowded:
        doubt(
            site.name,
            f"more than {caps.NEIGHBOURS} other sites are in range, which is too many to add one by one.",
            "Put the antennas that stand together in one site file, or give their rows the same site name.",
        )
    for neighbour in member.neighbours:
        try:
            joint = _joined(joint, build(*neighbour.read()))
            added.append(phrases.quoted(neighbour.name))
        except InputError:
            text = f"the site {phrases.quoted(neighbour.name)} is in range, but it cannot be read."
            doubt(neighbour.name, text, f"Correct {neighbour.source}.")
    said = Reading(f"the beams of {phrases.listing(added, 20)} are added wherever this site gives over 5% of a limit.")
    return replace(
        site,
        with_neighbours=joint if added else None,
        doubts=(*site.doubts, *doubts),
        readings=(*site.readings, said) if added else site.readings,
        fingerprint=fingerprint(member),
    )


def _joined(site: Site, other: Site) -> Site:
    """`other`'s antennas, buildings and fences, moved into the frame of `site`."""
    frame, own = site.frame, other.frame
    assert frame is not None and own is not None

    def moved(shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points_m: frame.to_local(own.to_lon_lat(points_m)))

    def lift_m(point: shapely.Geometry) -> float:
        """Things keep their height above sea level where both sites know it, and else their height above the ground."""
        there = moved(point)
        if site.terrain_known and other.terrain_known:
            return other.ground.origin_m - site.ground.origin_m + fall_m(point.x, point.y) - fall_m(there.x, there.y)
        return site.ground.height_m(there.x, there.y) - other.ground.height_m(point.x, point.y)

    added, identities = _added_buildings(site, other, moved(other.footprints), lift_m)
    antennas = []
    for antenna in other.antennas:
        foot = antenna.foot
        label = antenna.transmitter.exclusive
        transmitter = replace(
            antenna.transmitter,
            radio=replace(antenna.transmitter.radio, standard=site.standard),
            exclusive=label and f"{len(site.antennas)}: {label}",  # a label holds within one site
            name=f"{other.name}: {antenna.name}",
            operator=antenna.transmitter.operator or other.name,
            is_third_party=True,
        )
        east_m, north_m = moved(foot).coords[0]
        antenna = replace(antenna, east_m=east_m, north_m=north_m, base_m=antenna.base_m + lift_m(foot))
        host = None if antenna.host is None else identities[antenna.host]
        antennas.append(replace(antenna, transmitter=transmitter, host=host))
    fences = [
        fence._replace(enclosure=moved(fence.enclosure), gaps=(), roofs=frozenset(identities[i] for i in fence.roofs))
        for fence in other.fences
    ]
    return replace(
        site,
        antennas=(*site.antennas, *antennas),
        buildings=Buildings([*site.buildings, *added]),
        fences=(*site.fences, *fences),
    )


def _added_buildings(
    site: Site, other: Site, footprints: Shapes, lift_m: Callable[[shapely.Geometry], float]
) -> tuple[list[Building], list[int]]:
    """Return those of `other`'s buildings that `site` lacks, and the identity that each of all of them then has.

    Both often read the same file. The site's own word on a building then stands.
    """
    theirs, ours = site.buildings.tree.query(shapely.point_on_surface(footprints), "within")
    is_same = shapely.hausdorff_distance(footprints[theirs], site.footprints[ours]) < 0.5
    known: dict[int, list[Building]] = {}
    for their, our in zip(theirs[is_same].tolist(), ours[is_same].tolist(), strict=True):
        known.setdefault(their, []).append(site.buildings[our])
    bases_m = site.ground.heights_m(*shapely.get_coordinates(shapely.centroid(footprints)).T).tolist()
    added: list[Building] = []
    identities: list[int] = []
    for building, footprint, base_m in zip(other.buildings, footprints, bases_m, strict=True):
        same = [own for own in known.get(building.identity, ()) if own.is_platform == building.is_platform]
        if building.is_platform:
            # Floors may lie one above another, so the outline alone doesn't tell.
            same = [own for own in same if own.height_m == building.height_m]
            base_m = building.base_m + lift_m(building.footprint.centroid)
        identities.append(max(same, key=lambda own: own.roof_m).identity if same else len(site.buildings) + len(added))
        if not same:
            carrier = None if building.carrier is None else identities[building.carrier]
            added.append(
                building._replace(footprint=footprint, base_m=base_m, identity=identities[-1], carrier=carrier)
            )
    return added, identities
