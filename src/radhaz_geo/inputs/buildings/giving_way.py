"""The one rule by which an outline from a file gives way to another table. docs/heights.md states it, under Overlaps.

No part of it depends on the order of the tables or of a file's features.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.buildings.batches import Batch
from radhaz_geo.inputs.buildings.decks import Floor
from radhaz_geo.inputs.buildings.overlaps import uncovered
from radhaz_geo.inputs.heights.sources import Reason
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import BuildingTable
from radhaz_geo.site.buildings import OPENNESS, SAME_M, Building
from radhaz_geo.site.ranges import Unread
from radhaz_geo.site.remarks import Doubt

# Outlines that were rounded to the same line overlap by less than twice this.
_SLIVER_M = 0.005
# Two outlines are of one thing if they share this much of each.
_SAME_OUTLINE = 2 / 3
# Floors as close as this are on one level.
_SAME_LEVEL_M = 0.1


class Listed(NamedTuple):
    """What the rule needs to know of an outline from a file.

    `is_mount` if a `mounted_on` names it. `is_answered` if the height that is typed over it settles its own.
    """

    has_height: bool
    is_answered: bool
    is_fetched: bool = False
    is_mount: bool = False


def is_typed(table: BuildingTable) -> bool:
    """Return whether its height is the user's word on particular outlines, and not on a whole file."""
    return bool(table.height and (not table.file or table.feature))


def _gives_way(listed: Listed, typed: BuildingTable) -> bool:
    """Return whether an outline gives way to a typed-in one, over the area that this covers."""
    # The user didn't choose what was fetched, and must be able to correct it.
    if typed.overrides or (listed.is_fetched and not typed.file):
        return True
    return not listed.is_mount and (not listed.has_height or listed.is_answered)


def _is_same_outline(one: Geometry, other: Geometry) -> bool:
    return bool((one & other).area > _SAME_OUTLINE * max(one.area, other.area))


def covers(
    batch: Batch, typed: Sequence[Batch], mounts: Collection[str], journal: Journal
) -> dict[int, list[Geometry]]:
    """Return, by outline of `batch`, the typed buildings that take its place. Those that contradict it get a range.

    `mounts` has the casefolded names in `mounted_on`. Such a building stays, unless a typed one has its name.
    """
    covering: dict[int, list[Geometry]] = {}
    typed = [own for own in typed if batch.table.file and not (own.table.file and is_typed(batch.table))]
    tree, ranges = shapely.STRtree(batch.areas) if typed else None, batch.ranges
    mounts = set(mounts).difference(name.casefold() for own in typed for name in own.outlines.names)
    for own in typed:
        for at, index in tree.query(own.areas, "intersects").T.tolist() if tree else ():
            if index in batch.picked:
                continue
            low_m, high_m = ranges.low_m[index], ranges.high_m[index]
            listed = Listed(
                ranges.has_source[index],
                high_m > low_m + SAME_M and own.ranges.best_m[at] >= low_m - SAME_M,
                batch.outlines.is_fetched,
                batch.outlines.names[index].casefold() in mounts and ranges.best_m[index] > 0,
            )
            # A mast on a roof doesn't take the place of the building under it.
            is_a_mast_on_it = own.table.lattice and not _is_same_outline(own.areas[at], batch.areas[index])
            if gives_way := _gives_way(listed, own.table) and (own.table.overrides or not is_a_mast_on_it):
                covering.setdefault(index, []).append(own.areas[at])
            compare_heights(batch, index, own, at, gives_way, journal)
    return covering


def compare_heights(batch: Batch, index: int, own: Batch, at: int, gives_way: bool, journal: Journal) -> None:
    """Hold the height of outline `at` of `own` against the range of outline `index` of `batch`, which lies under it."""
    theirs, typed_m = batch.ranges, own.ranges.best_m[at]
    if not theirs.has_source[index] or batch.is_underground[index]:
        return
    low_m, high_m = float(theirs.low_m[index]), float(theirs.high_m[index])
    is_too_low = gives_way and typed_m < low_m - SAME_M
    is_too_tall = typed_m > high_m + SAME_M and not theirs.only_raises[index]
    if not (is_too_low or is_too_tall):
        return
    shared = polygonal(own.areas[at] & batch.areas[index])
    if _is_same_outline(own.areas[at], batch.areas[index]) and (index in batch.picked or not batch.is_part[index]):
        lows_m = own.ranges.low_m if theirs.only_raises[index] else np.full(len(own.areas), low_m)
        reason = Reason("conflicting-height", batch.place)
        own.ranges.disagree(own.ranges.widen(own.only(at), lows_m, np.full(len(own.areas), high_m), reason))
    elif is_too_low and not shared.buffer(-_SLIVER_M).is_empty:
        # It may be another building, which would not move with a dish on the typed one.
        name = batch.outlines.names[index]
        text = (
            f"{phrases.quoted(name)} is {phrases.length(theirs.best_m[index])} tall in this file, but is replaced "
            f"by a typed-in building that is only {phrases.length(typed_m)} tall."
        )
        advice = "Correct the height or the outline of the typed-in building, or use accept."
        journal.doubt(Doubt("conflicting-height", batch.place, text, advice, name, ranges=(Unread(shared, high_m),)))


def remaining_floors(floors: Sequence[Floor], mounts: Collection[str]) -> list[Building]:
    """Return the platforms and decks, less the areas in which a typed-in platform takes their place."""
    typed = [(floor.platform, floor.table) for floor in floors if floor.table and is_typed(floor.table)]
    listed = list(filter(_is_listed, floors))
    mounts = set(mounts).difference(platform.name.casefold() for platform, _ in typed)
    remaining = []
    for floor in floors:
        footprint = floor.platform.footprint
        covering = [
            _answered_area(floor, platform, table, listed, mounts)
            for platform, table in typed
            if _is_listed(floor) and platform.footprint.intersects(footprint)
        ]
        if rest := uncovered(footprint, covering) if any(covering) else footprint:
            remaining.append(floor.platform._replace(footprint=rest))
    return remaining


def _is_listed(floor: Floor) -> bool:
    return floor.table is None or bool(floor.table.file and not is_typed(floor.table))


def _answered_area(
    floor: Floor, platform: Building, table: BuildingTable, listed: Sequence[Floor], mounts: Collection[str]
) -> Geometry:
    """Return the area over which a floor gives way to a typed-in platform.

    Floors can lie one above another, so a stated level is answered only by a platform on that level that is no less
    public. Where floors on different levels cross, the platform answers only for the one with its name or outline.
    """
    under = floor.platform
    is_answered = floor.stated_m is not None and (
        floor.stated_m[0] - _SAME_LEVEL_M <= platform.roof_m <= floor.stated_m[1] + _SAME_LEVEL_M
        and OPENNESS[platform.access] >= OPENNESS[under.access]
    )
    is_mount = under.name.casefold() in mounts and under.height_m is not None
    gives_way = _gives_way(Listed(floor.stated_m is not None, is_answered, is_mount=is_mount), table)
    if not gives_way or platform.carrier != under.carrier:
        return shapely.Polygon()

    def likeness(other: Floor) -> tuple[bool, bool]:
        return _is_same_outline(other.platform.footprint, platform.footprint), other.platform.name == platform.name

    rivals = [
        other.platform.footprint
        for other in listed
        if (other.layer, other.platform.height_m) != (floor.layer, under.height_m)
        and likeness(other) >= likeness(floor)
    ]
    return platform.footprint if is_answered else platform.footprint - shapely.union_all(rivals)
