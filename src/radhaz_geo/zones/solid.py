"""The skin of one antenna's hazard volume, as quadrilaterals for a 3D view."""

import math

import numpy as np
import shapely

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.pointing import Patch
from radhaz_geo.zones.airspace import Volume

_STEP_RAD = math.radians(6)
_CORNER_STEPS = 4


def _grid_faces(points_m: Floats) -> Floats:
    """From rows × columns × 3 to faces × 4 × 3."""
    return np.stack([points_m[:-1, :-1], points_m[1:, :-1], points_m[1:, 1:], points_m[:-1, 1:]], axis=2).reshape(
        -1, 4, 3
    )


def _axes(patch: Patch, turn: Floats, rise: Floats) -> tuple[Floats, Floats, Floats]:
    """The direction at a longitude and latitude of the patch, and the directions of rising longitude and latitude."""
    turn, rise = (angle[..., None] for angle in np.broadcast_arrays(turn, rise))
    level = np.cos(turn) * patch.ahead + np.sin(turn) * patch.side
    across = np.cos(turn) * patch.side - np.sin(turn) * patch.ahead
    return np.cos(rise) * level + np.sin(rise) * patch.pole, across, np.cos(rise) * patch.pole - np.sin(rise) * level


def _steps(low: float, high: float) -> Floats:
    return np.linspace(low, high, math.ceil((high - low) / _STEP_RAD) + 1)


def faces_m(volume: Volume) -> Floats:
    """Offsets from the aperture centre. The volume's profile is carried round each patch's edge, and capped."""
    # Straight edges cut inside curves, so the profile is widened by what they lose.
    outline = shapely.LineString(volume.profile_m)
    ahead_m, aside_m = shapely.get_coordinates(outline.simplify(0.01 * volume.source.radio.size_m)).T
    ahead_m, aside_m = ahead_m * 1.002, aside_m * 1.02 + 0.01 * volume.source.radio.size_m * (aside_m > 1e-6)
    faces = []
    for patch in volume.source.pointing.patches:
        turns, rises = _steps(-patch.half_width_rad, patch.half_width_rad), _steps(patch.low_rad, patch.high_rad)
        quarter = np.linspace(0, math.pi / 2, _CORNER_STEPS + 1)[1:-1]
        edge = [(turns[-1], rise, 0.0) for rise in rises] + [(turns[-1], rises[-1], a) for a in quarter]
        edge += [(turn, rises[-1], math.pi / 2) for turn in turns[::-1]] + [
            (turns[0], rises[-1], math.pi / 2 + a) for a in quarter
        ]
        edge += [(turns[0], rise, math.pi) for rise in rises[::-1]] + [
            (turns[0], rises[0], math.pi + a) for a in quarter
        ]
        edge += [(turn, rises[0], -math.pi / 2) for turn in turns] + [
            (turns[-1], rises[0], a - math.pi / 2) for a in quarter
        ]
        turn, rise, outward = np.array([*edge, edge[0]]).T
        along, across, up = _axes(patch, turn, rise)
        normal = np.cos(outward)[:, None] * across + np.sin(outward)[:, None] * up
        faces.append(_grid_faces(ahead_m[:, None, None] * along + aside_m[:, None, None] * normal))
        faces.append(_grid_faces(ahead_m[0] * _axes(patch, turns[:, None], rises)[0]))
    return np.concatenate(faces)
