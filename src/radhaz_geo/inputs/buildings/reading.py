"""The buildings and platforms of a site, from all their tables together."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.inputs.buildings import dropped, giving_way, picks
from radhaz_geo.inputs.buildings.batches import Batch, outlines_of, read_batch, widen_to_drawn_heights
from radhaz_geo.inputs.buildings.decks import Floor, Land, floors_of, joined_decks
from radhaz_geo.inputs.buildings.mounts import mount_under, with_access_of_its_roof
from radhaz_geo.inputs.buildings.overlaps import Part, own_parts, uncovered
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.heights.roofs import ground_under
from radhaz_geo.inputs.heights.sources import Reason, Skyline, estimate_high_m
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable, PlatformTable
from radhaz_geo.site.buildings import OPENNESS, Building, Buildings
from radhaz_geo.site.ranges import Unread
from radhaz_geo.site.remarks import Doubt

_FLAT = 'roof = "flat" if its roof is level'


class Mounts(NamedTuple):
    """The casefolded names in the `mounted_on` of the antennas, and of the fences."""

    hosts: frozenset[str] = frozenset()
    barriers: frozenset[str] = frozenset()


def bridge_ends(tables: Sequence[BuildingTable], around: Surroundings, area: Geometry) -> Geometry:
    """Where the bridges that cross an area meet the ground, which tells how high they may be."""
    decks = []
    for table in tables:
        with suppress(InputError):  # read_buildings reports it
            decks += outlines_of(table, replace(around, journal=Journal())).decks
    crossing = [group for group in joined_decks(decks) if any(area.intersects(decks[index].shape) for index in group)]
    return shapely.union_all([decks[index].ends for group in crossing for index in group])


def read_buildings(
    tables: Sequence[BuildingTable], around: Surroundings, land: Land, mounts: Mounts
) -> tuple[Buildings, Geometry | None]:
    """The buildings, those typed in first, then the platforms; and the area that the building files span."""
    batches: list[Batch] = []
    for table in sorted(tables, key=lambda table: table.file is not None):
        with around.journal.at(table.place):
            inheriting = picks.with_inherited_heights(table, tables, around.folder)
            batches.append(read_batch(inheriting, around, land.ground, mounts.hosts))
    if not batches:
        return Buildings(), None
    picks.mark_picked(batches, around)
    skyline = Skyline(
        np.concatenate([batch.areas[batch.ranges.has_source] for batch in batches]),
        np.concatenate([batch.ranges.best_m[batch.ranges.has_source] for batch in batches]),
    )
    raised = [batch for batch in batches if isinstance(batch.table, PlatformTable)]
    batches = [batch for batch in batches if not isinstance(batch.table, PlatformTable)]
    parts = [
        Part(batch.areas[i], _id(batch.outlines.properties[i].get("building_id")), bool(batch.ranges.best_m[i]))
        for batch in batches
        for i in np.flatnonzero(batch.is_part & ~batch.is_underground).tolist()
    ]
    typed = [batch for batch in batches if giving_way.is_typed(batch.table)]
    footprints = [
        _footprints(batch, parts, skyline, typed, mounts.hosts | mounts.barriers, around.journal) for batch in batches
    ]
    buildings: list[Building] = []
    for batch, own in zip(batches, footprints, strict=True):
        if batch.table.roof != "flat":
            _widen_for_roofs(batch, land)
        buildings += _buildings(batch, own, len(buildings), around.journal)
    buildings = picks.with_access_of_picked_wholes(buildings, batches)
    floors = []
    for batch in raised:
        with around.journal.at(batch.table.place):
            floors += _platforms(batch, buildings, skyline, around.journal)
    answered = shapely.union_all([own.footprint for own, *_ in floors if own.height_m and not own.mounted_on])
    for batch in batches:
        floors += floors_of(batch.outlines.decks, batch.picked_decks, batch.table.place, land, skyline)
    platforms = giving_way.remaining_floors(floors, mounts.hosts | mounts.barriers)
    platforms = [platform._replace(identity=index) for index, platform in enumerate(platforms, len(buildings))]
    typed_areas = [area for batch in typed for area in batch.areas] + list(shapely.get_parts(answered))
    dropped.settle(around.journal, typed_areas, [building.footprint for building in buildings], skyline.unknown_high_m)
    extents = [batch.outlines.extent for batch in batches if batch.outlines.extent]
    return Buildings([*buildings, *platforms]), shapely.union_all(extents) if extents else None


def _platforms(batch: Batch, buildings: list[Building], skyline: Skyline, journal: Journal) -> list[Floor]:
    """Those of one [[platform]], each on the ground or on its roof."""
    assert isinstance(batch.table, PlatformTable)
    floors = []
    for platform in _buildings(batch, _footprints(batch, [], skyline, [], (), journal), 0, journal):
        platform = platform._replace(roof_access=platform.access, is_platform=True)
        if batch.table.mounted_on:
            subject = f"the platform {phrases.quoted(platform.name)}"
            under = mount_under(batch.table.mounted_on, platform.footprint, buildings, subject, journal)
            platform = platform._replace(base_m=under.roof_m, mounted_on=under.name, carrier=under.identity)
            if not batch.table.given("access"):
                platform = with_access_of_its_roof(platform, under, buildings, journal)
        stated_m = platform.base_m + platform.low_m, platform.base_m + platform.high_m
        floors.append(Floor(platform, batch.table, None if platform.lacks_height else stated_m))
    return floors


def _id(value: Any) -> str | None:
    return value if isinstance(value, str) and value else None


def _footprints(
    batch: Batch, parts: list[Part], skyline: Skyline, typed: list[Batch], mounts: Collection[str], journal: Journal
) -> list[Geometry | None]:
    """What is left of each outline, less what its parts and typed-in buildings answer for. It settles the ranges."""
    is_unknown = batch.ranges.best_m == 0
    # A part never gives way to a part: a tower of unknown height may stand on a podium.
    wholes = np.flatnonzero((is_unknown | batch.has_parts) & ~batch.is_part).tolist()
    owned = own_parts(batch.areas, {i: _id(batch.outlines.properties[i].get("id")) for i in wholes}, parts)
    if not batch.table.height:
        _leave_open_without_parts(batch, list(owned))
    ranges, is_open = batch.ranges, batch.ranges.is_open
    ranges.high_m[is_open] = np.maximum(ranges.high_m[is_open], skyline.unknown_high_m(batch.areas[is_open]))
    widen_to_drawn_heights(batch)
    over = giving_way.covers(batch, typed, mounts, journal)
    footprints: list[Geometry | None] = batch.areas.tolist()
    for index in over.keys() | owned.keys():
        covers = [part.area for part in owned.get(index, ()) if part.has_height and is_unknown[index]]
        if covers := covers + over.get(index, []):
            footprints[index] = uncovered(batch.areas[index], covers)
    for index in batch.picked:
        footprints[index] = None
    return footprints


def _leave_open_without_parts(batch: Batch, with_parts: list[int]) -> None:
    ranges = batch.ranges
    lacks_parts = batch.has_parts & (ranges.best_m > 0)
    lacks_parts[with_parts] = False
    reason = Reason(
        "missing-parts",
        "the parts that are missing from the file",
        "Overture's building_part file as another [[building]]",
    )
    ranges.leave_open(lacks_parts, reason)
    ranges.widen(lacks_parts, ranges.low_m, estimate_high_m(ranges.best_m), reason)


def _widen_for_roofs(batch: Batch, land: Land) -> None:
    ranges, everyone = batch.ranges, np.ones(len(batch.areas), bool)
    ranges.widen(everyone, batch.heights.eaves_m, ranges.high_m, Reason("uncertain-height", "its pitched roof"))
    if land.ground.raster and batch.terrain_m is not None and len(batch.areas):
        fall_m, rise_m = ground_under(land.ground.raster, land.cell_m, batch.areas, batch.terrain_m)
        ranges.widen_for_slope(fall_m, rise_m, Reason("uncertain-height", "the slope of the ground under it", _FLAT))


def _buildings(batch: Batch, footprints: list[Geometry | None], first: int, journal: Journal) -> list[Building]:
    """Return those of a batch that are left. Their identities count up from `first`."""
    table, names, ranges = batch.table, batch.outlines.names, batch.ranges
    same = table.access, table.roof_access, table.attenuation
    if table.lattice:
        # Its top is reached by climbing it, so it has one access: the more open of those that are given.
        is_top_more_open = table.given("roof_access") and OPENNESS[table.roof_access] > OPENNESS[table.access]
        access = table.roof_access if is_top_more_open else table.access
        same = access, access, 0.0
    rows = zip(
        names,
        footprints,
        ranges.best_m.tolist(),
        batch.heights.height_from,
        batch.bases_m.tolist(),
        ranges.each(batch.heights.storeys, giving_way.is_typed(table) or not table.file),
        batch.is_part.tolist(),
        strict=True,
    )
    is_kept = ~shapely.is_missing(as_array(footprints)) & ~batch.is_underground
    kept = compress(rows, is_kept.tolist())
    buildings = [
        Building(name, area, height_m or None, height_from, base_m, *same, heights, table.place, is_part, identity)
        for identity, (name, area, height_m, height_from, base_m, heights, is_part) in enumerate(kept, first)
    ]
    is_open_sided = batch.is_open_sided[is_kept]
    for at in np.flatnonzero(is_open_sided | table.lattice).tolist():
        buildings[at] = buildings[at]._replace(is_lattice=table.lattice, is_open_sided=bool(is_open_sided[at]))
    for index in np.flatnonzero(batch.is_underground & ranges.has_source & (not table.height)).tolist():
        if (area := footprints[index]) is not None:
            text = f"{phrases.quoted(names[index])} is marked as underground and was left out, but it has a height."
            advice = "Add a [[building]] with its outline and its height."
            unread = Unread(area, float(ranges.high_m[index]))
            journal.doubt(Doubt("conflicting-height", batch.place, text, advice, names[index], ranges=(unread,)))
    if len(buildings) < len(names):
        answered = int((shapely.is_missing(as_array(footprints)) & ~batch.is_underground).sum())
        left_out = {"underground": int(batch.is_underground.sum()), "replaced by parts or typed-in buildings": answered}
        journal.account(batch.place, "outline", len(names), len(buildings), left_out)
    return buildings
