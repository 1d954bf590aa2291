"""The area in plan over which one antenna exceeds a limit at any height.

Points in plan are complex numbers, east + i·north, about the aperture centre.
"""

import math

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Complexes, Floats, runs
from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.basics.shapes import repaired
from radhaz_geo.zones import skin
from radhaz_geo.zones.outline import ROUNDING_MARGIN_M, offset_m
from radhaz_geo.zones.volume import Volume

# The skin stands out by up to four times the first and three times the second. The outline adds up to three times
# the third. Together they are within the promised 0.10 m.
_SAG_M, _PROFILE_TOLERANCE_M, _OUTLINE_TOLERANCE_M = 0.008, 0.012, 0.003
# Far away the promise grows with the range, and so does the sag.
_SAG_PER_M = 3e-5
# Halving a wedge this often leaves nothing of it.
_MOST_HALVINGS = 30


def plan(volume: Volume) -> Geometry:
    """Return the outline of a volume as seen from above. It is never too small."""
    checkpoint()
    reach_m = float(volume.extents_m[0])
    if reach_m < _PROFILE_TOLERANCE_M:
        return shapely.Point(0, 0).buffer(1.1 * reach_m + ROUNDING_MARGIN_M, quad_segs=2)
    sheets_m = skin.sheets_m(volume, _steps(volume), min(_PROFILE_TOLERANCE_M, reach_m / 100))
    edges_m = np.concatenate([_borders_m(sheet_m[..., 0] + 1j * sheet_m[..., 1]) for sheet_m in sheets_m])
    # The least extent is reached in every direction, so nothing within it is on the outline.
    corners_m = _outline_m(_beyond_m(edges_m, float(volume.extents_m[-1])))
    line = shapely.linestrings(corners_m.real, corners_m.imag)
    line = shapely.simplify(line, _OUTLINE_TOLERANCE_M, preserve_topology=False)
    area = repaired(shapely.Polygon(shapely.get_coordinates(line)))
    return shapely.buffer(area, _OUTLINE_TOLERANCE_M + ROUNDING_MARGIN_M, join_style="mitre", mitre_limit=2)


def _steps(volume: Volume) -> skin.Steps:
    """Return angular steps that keep the faces close to the volume. A chord falls short by radius × step² / 8."""

    def step_rad(radius_m: float) -> float:
        return math.sqrt(8 * max(_SAG_M / max(radius_m, 1.0), _SAG_PER_M))

    reach_m, widest_m = float(volume.extents_m[0]), float(volume.profile_m[:, 1].max())
    return skin.Steps(step_rad(reach_m), math.ceil(math.pi / 2 / step_rad(widest_m)))


def _cross(a: Complexes, b: Complexes) -> Floats:
    """Return the cross product, which is positive where `b` is anticlockwise of `a`."""
    return a.real * b.imag - a.imag * b.real


def _borders_m(grid_m: Complexes) -> Complexes:
    """Return the edges around the parts of a sheet that face up. Only these can lie on the outline.

    Each square of the grid is cut into a lower and an upper triangle.
    """
    first, below, opposite, beside = grid_m[:-1, :-1], grid_m[1:, :-1], grid_m[1:, 1:], grid_m[:-1, 1:]
    lower_faces_up = _cross(below - first, opposite - first) > 0
    upper_faces_up = _cross(opposite - first, beside - first) > 0
    diagonal = lower_faces_up != upper_faces_up
    down = np.pad(lower_faces_up, ((0, 0), (0, 1))) != np.pad(upper_faces_up, ((0, 0), (1, 0)))
    across = np.pad(upper_faces_up, ((0, 1), (0, 0))) != np.pad(lower_faces_up, ((1, 0), (0, 0)))
    starts_m = np.concatenate([first[diagonal], grid_m[:-1][down], grid_m[:, :-1][across]])
    ends_m = np.concatenate([opposite[diagonal], grid_m[1:][down], grid_m[:, 1:][across]])
    return np.column_stack([starts_m, ends_m])


def _beyond_m(edges_m: Complexes, radius_m: float) -> Complexes:
    """Return the parts of the edges that lie outside a circle about the centre. Some may have no length."""
    start_m, end_m = edges_m[edges_m[:, 0] != edges_m[:, 1]].T
    length_m = np.abs(end_m - start_m)
    along = (end_m - start_m) / length_m
    nearest_m = -(start_m * along.conj()).real
    inside_m = np.sqrt(np.maximum(radius_m**2 - _cross(start_m, along) ** 2, 0))
    enters_m, leaves_m = (start_m + along * (nearest_m + side * inside_m).clip(0, length_m) for side in (-1, 1))
    is_cut = np.abs(leaves_m - enters_m) > 0
    before_m = np.column_stack([start_m, np.where(is_cut, enters_m, end_m)])
    return np.concatenate([before_m, np.column_stack([leaves_m, end_m])[is_cut]])


def _outline_m(edges_m: Complexes) -> Complexes:
    """Return the corners of the area that lies between the centre and any of the edges.

    Rays through the edges' ends cut the plan into wedges. Each wedge ends in a straight line, from the farthest edge on
    one of its rays to the farthest on the other. That holds every edge in it, and is exact unless two cross.
    """
    turns = _cross(edges_m[:, 0], edges_m[:, 1])
    edges_m = np.where(turns[:, None] > 0, edges_m, edges_m[:, ::-1])
    # An edge in line with the centre encloses nothing.
    edges_m = edges_m[np.abs(turns) > 1e-7 * np.abs(edges_m[:, 1] - edges_m[:, 0]) + 1e-12]
    rays_rad = np.unique(np.angle(edges_m))
    for _ in range(_MOST_HALVINGS):
        checkpoint()
        first_m, middle_m, last_m = _farthest_m(edges_m, rays_rad)
        is_loose = offset_m(middle_m, first_m, last_m)[0] > _OUTLINE_TOLERANCE_M / 2
        if not is_loose.any():
            break
        rays_rad = np.union1d(rays_rad, np.angle(middle_m[is_loose]))
    return np.column_stack([first_m, last_m]).ravel()


def _farthest_m(edges_m: Complexes, rays_rad: Floats) -> Complexes:
    """Return the farthest point of the edges at the start, the middle and the end of each wedge."""
    next_rad = np.append(rays_rad[1:], rays_rad[0] + 2 * math.pi)
    directions: Complexes = np.exp(1j * np.array([rays_rad, (rays_rad + next_rad) / 2, next_rad]))
    first, last = np.searchsorted(rays_rad, np.angle(edges_m)).T
    edge, step = runs((last - first) % len(rays_rad))
    wedge = (first[edge] + step) % len(rays_rad)
    start_m, along_m = edges_m[edge, 0], edges_m[edge, 1] - edges_m[edge, 0]
    radii_m = np.zeros(directions.shape)
    for own_m, direction in zip(radii_m, directions, strict=True):
        np.maximum.at(own_m, wedge, _cross(start_m, along_m) / _cross(direction[wedge], along_m))
    return directions * radii_m
