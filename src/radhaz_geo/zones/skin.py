"""A surface of flat faces that encloses all the space in which one antenna exceeds a limit.

The volume's profile is carried round the edge of each patch of sky that the antenna may point at, and the patch is
capped at the beam's full reach. Flat faces cut inside curves, so the profile is first grown by what they lose.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.rf.pointing import Patch, Pointing
from radhaz_geo.zones.volume import Volume

_SPOKE_STEP_RAD = math.radians(30)
# Of the antenna's size, or of the volume's least extent where that is more.
_DRAWN_TOLERANCE = 0.006
# For the chords between the rows of the volume's table.
_CHORD_FACTOR = 1.0001


class Steps(NamedTuple):
    """The fineness of a skin: the width of its faces along the sweep, and their number around each corner."""

    sweep_rad: float
    per_corner: int


# Few enough to put in a page.
_DRAWN_STEPS = Steps(math.radians(4), 6)


class Sweep(NamedTuple):
    """The part of a skin that depends only on the pointing. Each rim and each cap is an array of places × 2 × 3.

    A sheet of the skin is the grid `profile[i, 0] * frames[j, 0] + profile[i, 1] * frames[j, 1]`, about the aperture
    centre. Seen from outside, rising `j` turns anticlockwise into rising `i`. A rim takes `profile_m`. A cap has its
    own profile, and that and the `lines` are in units of the reach. Those keep a thin beam in sight from afar.
    """

    rims: list[Floats]
    caps: list[tuple[Floats, Floats]]
    lines: list[Floats]


def _moves(pointing: Pointing) -> bool:
    return any(patch.half_width_rad or patch.low_rad < patch.high_rad for patch in pointing.patches)


def sweep(pointing: Pointing, steps: Steps = _DRAWN_STEPS) -> Sweep:
    """Return the frames along which a profile is carried to enclose a pointing."""
    frames = Sweep([], [], [])
    for patch in pointing.patches:
        turns = _steps(-patch.half_width_rad, patch.half_width_rad, steps.sweep_rad)
        rises = _steps(patch.low_rad, patch.high_rad, steps.sweep_rad)
        frames.rims.extend(_frames(patch, *edge[::-1].T) for edge in _edges(patch, turns, rises, steps.per_corner))
        if len(turns) > 1 and len(rises) > 1:
            meridian = np.column_stack([np.cos(rises), np.sin(rises)])
            frames.caps.append((meridian, _frames(patch, turns, 0 * turns, np.full(len(turns), math.pi / 2))))
        if pointing.is_stated:
            turns = _steps(-patch.half_width_rad, patch.half_width_rad, _SPOKE_STEP_RAD)
            tips = _frames(patch, turns, np.full(len(turns), patch.low_rad), 0 * turns)[:, 0]
            frames.lines.extend(np.array([0 * tip, tip]) for tip in tips)
    if _moves(pointing):
        frames.lines.extend(rim[:, 0] for rim in frames.rims)
    return frames


def profile_m(volume: Volume, steps: Steps = _DRAWN_STEPS, tolerance_m: float | None = None) -> Floats:
    """Return the profile of a volume, from its tip around to its back. It is never inside the true profile.

    Its rows are distances along the pointing and away from it.
    """
    sag_rad = steps.sweep_rad**2 / 8 * _moves(volume.source.pointing)
    # Each tabulated extent holds as far as the next angle.
    angles = np.minimum(np.concatenate([[0], volume.angles_rad[1:] + sag_rad, [math.pi]]), math.pi)
    extents_m = np.append(volume.extents_m[0], volume.extents_m) * (_CHORD_FACTOR + 2 * sag_rad)
    tolerance_m = tolerance_m or _DRAWN_TOLERANCE * max(min(volume.source.radio.size_m, extents_m[0]), extents_m[-1])
    side = shapely.linestrings(extents_m * np.cos(angles), extents_m * np.sin(angles))
    side_m = shapely.get_coordinates(shapely.simplify(side, tolerance_m, preserve_topology=False))
    whole = repaired(shapely.polygons(np.concatenate([side_m, side_m[::-1] * [1, -1]])))
    grown = shapely.buffer(whole, 1.2 * tolerance_m, join_style="mitre", mitre_limit=2)
    half = shapely.orient_polygons(grown.intersection(shapely.box(-1e7, 0, 1e7, 1e7)))
    ring_m = shapely.get_coordinates(half.exterior)[:-1]
    tip = np.where(ring_m[:, 1] < 1e-9, ring_m[:, 0], -np.inf).argmax()
    return np.roll(ring_m, -tip, axis=0) * [1, 1 / math.cos(math.pi / 4 / steps.per_corner)]


def _steps(low: float, high: float, step: float) -> Floats:
    return np.linspace(low, high, math.ceil((high - low) / step - 1e-9) + 1 + (0 < high - low < 1e-9))


def _edges(patch: Patch, turns: Floats, rises: Floats, per_corner: int) -> list[Floats]:
    """Return loops around a patch, as rows of longitude, latitude and outward direction (0 is rising longitude)."""
    right = math.pi / 2
    top, bottom = [(turn, rises[-1], right) for turn in turns[::-1]], [(turn, rises[0], 3 * right) for turn in turns]
    if patch.half_width_rad > math.pi - 1e-9:
        # A full circle has no sides, and one that takes in the zenith no top.
        return [np.array(bottom), np.array(top)] if patch.high_rad < right - 1e-9 else [np.array(bottom)]
    loop = []
    sides = [(turns[-1], rise, 0.0) for rise in rises], top, [(turns[0], r, 2 * right) for r in rises[::-1]], bottom
    for side in sides:
        turn, rise, way = side[-1]
        loop += side + [(turn, rise, way + right * step / per_corner) for step in range(1, per_corner)]
    return [np.array([*loop, loop[0]])]


def _frames(patch: Patch, turn: Floats, rise: Floats, way: Floats) -> Floats:
    """Return for each place on a patch its direction, and the outward direction at right angles: places × 2 × 3."""
    turn, rise, way = turn[:, None], rise[:, None], way[:, None]
    level = np.cos(turn) * patch.ahead + np.sin(turn) * patch.side
    across = np.cos(turn) * patch.side - np.sin(turn) * patch.ahead
    along, up = np.cos(rise) * level + np.sin(rise) * patch.pole, np.cos(rise) * patch.pole - np.sin(rise) * level
    return np.stack([along, np.cos(way) * across + np.sin(way) * up], axis=1)


def sheets_m(volume: Volume, steps: Steps = _DRAWN_STEPS, tolerance_m: float | None = None) -> list[Floats]:
    """Return the whole skin as grids of points about the aperture centre, each rows × columns × 3."""
    own_m, (rims, caps, _) = profile_m(volume, steps, tolerance_m), sweep(volume.source.pointing, steps)
    sheets = [(own_m, frames) for frames in rims] + [(own_m[0, 0] * meridian, frames) for meridian, frames in caps]
    return [
        profile[:, 0, None, None] * frames[:, 0] + profile[:, 1, None, None] * frames[:, 1]
        for profile, frames in sheets
    ]


def faces_m(volume: Volume) -> Floats:
    """Return the whole skin as quadrilaterals: faces × 4 × 3."""
    quads = [
        np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2) for grid in sheets_m(volume)
    ]
    return np.concatenate([quad.reshape(-1, 4, 3) for quad in quads])
