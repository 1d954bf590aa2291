"""What becomes of a file's outlines where the site file gives a building and its height over them."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.buildings.batches import Batch
from radhaz_geo.inputs.heights.ranges import SAME_M
from radhaz_geo.inputs.heights.sources import Reason
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.ranges import Unread
from radhaz_geo.site.remarks import Doubt

# Outlines that were rounded to the same line overlap by less than twice this.
_SLIVER_M = 0.005
# Two outlines are of one building if they share this much of each.
_SAME_BUILDING = 2 / 3


def is_typed(batch: Batch) -> bool:
    """Whether its height is the user's word on particular buildings, and not on a whole file."""
    return bool(batch.table.height and (not batch.table.file or batch.table.feature))


def covers(
    batch: Batch, typed: Sequence[Batch], mounts: Collection[str], journal: Journal
) -> dict[int, list[Geometry]]:
    """By outline of `batch`, the typed buildings that take its place. Those that contradict it get a wider range.

    `mounts` has the casefolded names in `mounted_on`. Such a building stays, unless a typed one has its name.
    """
    found: dict[int, list[Geometry]] = {}
    typed = [own for own in typed if batch.table.file and not (own.table.file and is_typed(batch))]
    tree = shapely.STRtree(batch.areas) if typed else None
    mounts = set(mounts).difference(name.casefold() for own in typed for name in own.outlines.names)
    for own in typed:
        # The user didn't choose what was fetched, and must be able to correct it.
        rules = own.table.overrides or (batch.outlines.is_fetched and not own.table.file)
        for at, index in tree.query(own.areas, "intersects").T.tolist() if tree else ():
            is_mount = batch.outlines.names[index].casefold() in mounts and batch.ranges.best_m[index] > 0
            gives_way = rules or (not is_mount and _is_answered(batch, index, own.ranges.best_m[at]))
            if gives_way:
                found.setdefault(index, []).append(own.areas[at])
            if batch.ranges.has_source[index] and not batch.is_underground[index]:
                _compare(batch, index, own, at, gives_way, journal)
    return found


def _is_answered(batch: Batch, index: int, typed_m: float) -> bool:
    """Whether the outline has no height of its own, or an unsure one that the typed height is not under."""
    low_m, high_m = batch.ranges.low_m[index], batch.ranges.high_m[index]
    is_unsure = high_m > low_m + SAME_M
    return bool(not batch.ranges.has_source[index] or (is_unsure and typed_m >= low_m - SAME_M))


def _compare(batch: Batch, index: int, own: Batch, at: int, gives_way: bool, journal: Journal) -> None:
    """Holds a typed height against the range of the outline under it."""
    theirs, typed_m = batch.ranges, own.ranges.best_m[at]
    low_m, high_m = float(theirs.low_m[index]), float(theirs.high_m[index])
    is_too_low = gives_way and typed_m < low_m - SAME_M
    is_too_tall = typed_m > high_m + SAME_M and not theirs.only_raises[index]
    if not (is_too_low or is_too_tall):
        return
    shared = polygonal(own.areas[at] & batch.areas[index])
    if shared.area > _SAME_BUILDING * max(own.areas[at].area, batch.areas[index].area) and not batch.is_part[index]:
        lows_m = own.ranges.low_m if theirs.only_raises[index] else np.full(len(own.areas), low_m)
        reason = Reason("conflicting-height", batch.place)
        own.ranges.disagree(own.ranges.widen(own.only(at), lows_m, np.full(len(own.areas), high_m), reason))
    elif is_too_low and not shared.buffer(-_SLIVER_M).is_empty:
        # It may be another building, which would not move with a dish on the typed one.
        name = batch.outlines.names[index]
        text = (
            f"{phrases.quoted(name)} is {phrases.length(theirs.best_m[index])} tall, but gives way to a typed-in "
            f"building of {phrases.length(typed_m)}. Correct that one's height or outline, or use accept."
        )
        journal.doubt(Doubt("conflicting-height", batch.place, text, name, ranges=(Unread(shared, high_m),)))
