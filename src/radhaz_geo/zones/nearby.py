"""A quick test that rules out most of a site's buildings before the searches begin."""

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.rf.cuboids import Cuboids
from radhaz_geo.rf.sharing import answerable
from radhaz_geo.zones.boxes import BATCH, BoundedField

_TILES_M = (800.0, 200.0)
# Fewer blocks than this are looked at one by one.
_FEW = 500


def may_reach(field: BoundedField, bounds_m: Floats, bottom_m: Floats, top_m: Floats, share: float) -> Ints:
    """Return the indices of the upright blocks in which the summed field may reach `share`.

    `bounds_m` has rows of west, south, east and north.

    Whole tiles are ruled out first, so that distant buildings cost next to nothing.
    """
    lows_m, highs_m = np.vstack([bounds_m.T[:2], bottom_m]), np.vstack([bounds_m.T[2:], top_m])
    index = np.arange(len(bounds_m))
    for tile_m in _TILES_M:
        if len(index) < _FEW:
            break
        column, row = np.floor(lows_m[:2] / tile_m).astype(np.int64)
        tiles, tile = np.unique(column * 2**32 + row, return_inverse=True)
        tile_lows_m, tile_highs_m = np.full((3, len(tiles)), np.inf), np.full((3, len(tiles)), -np.inf)
        for axis in range(3):
            np.minimum.at(tile_lows_m[axis], tile, lows_m[axis])
            np.maximum.at(tile_highs_m[axis], tile, highs_m[axis])
        kept = np.flatnonzero(_reached(field, tile_lows_m, tile_highs_m, share)[tile])
        index, lows_m, highs_m = index[kept], lows_m[:, kept], highs_m[:, kept]
    return index[_reached(field, lows_m, highs_m, share)]


def _reached(field: BoundedField, lows_m: Floats, highs_m: Floats, share: float) -> Bools:
    """Return whether `share` may be reached in each block. Its corners have rows for east, north and up."""
    (x_m, y_m), half_m = (lows_m[:2] + highs_m[:2]) / 2, (highs_m[:2] - lows_m[:2]).max(axis=0) / 2
    blocks, count = Cuboids.upright(x_m, y_m, half_m, np.array([lows_m[2], highs_m[2]])), len(x_m)
    total, of_the_station = np.zeros((2, count))
    for start in range(0, count * len(field), BATCH):
        checkpoint()
        source, block = np.divmod(np.arange(start, min(start + BATCH, count * len(field))), count)
        most = field.bounds(source, blocks.take(block)).most
        total += np.bincount(block, most, count)
        if field.sharing:
            of_the_station += np.bincount(block, most * field.sharing.is_own[source], count)
    return (
        answerable(total + field.sharing.ambient, of_the_station, of_the_station) if field.sharing else total
    ) >= share
