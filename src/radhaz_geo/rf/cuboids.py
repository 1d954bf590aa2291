"""Bounds on a field within boxes, found from the nearest and farthest points of each. They serve any method."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats, Ints
from radhaz_geo.rf.methods.terms import Polar

_CENTRE_AND_CORNERS_X = np.array([0.0, -1, 1, -1, 1])[:, None]
_CENTRE_AND_CORNERS_Y = np.array([0.0, -1, -1, 1, 1])[:, None]
_ROUNDING_M = 1e-9
# In place of the number of a room.
OPEN_AIR = -1


class Cuboids(NamedTuple):
    """Upright boxes with a square plan. Each array about faces has two rows, for the bottom and the top."""

    x_m: Floats
    y_m: Floats
    half_width_m: Floats
    faces_m: Floats
    slack_m: Floats  # how far each face may have to be moved, up or down
    at_centre: Bools  # whether the least on each face is wanted only at its centre
    room: Ints  # the building that it is inside, or OPEN_AIR

    @staticmethod
    def upright(x_m: Floats, y_m: Floats, half_width_m: Floats, faces_m: Floats) -> "Cuboids":
        """Return boxes in the open air, with no slack."""
        at_centre, room = np.zeros(len(x_m), bool), np.full(len(x_m), OPEN_AIR)
        return Cuboids(x_m, y_m, half_width_m, faces_m, np.zeros_like(faces_m), at_centre, room)

    def take(self, index: Ints) -> "Cuboids":
        """Return the boxes with these indices."""
        return Cuboids._make(column.take(index, axis=-1) for column in self)

    def part(self, span: slice) -> "Cuboids":
        """Return a slice of the boxes."""
        return Cuboids._make(column[..., span] for column in self)


class FieldBounds(NamedTuple):
    """Upper and lower bounds on a field in some boxes, and on their bottom and top faces.

    The lower bound on a face holds wherever that face lies within its slack.
    """

    most: Floats
    most_on_faces: Floats
    least: Floats
    least_on_faces: Floats
    range_m: Floats  # to the nearest antenna

    @staticmethod
    def joined(parts: Sequence["FieldBounds"]) -> "FieldBounds":
        """Return the bounds of several batches of boxes as one."""
        if len(parts) == 1:
            return parts[0]
        return FieldBounds(*(np.concatenate(columns, axis=-1) for columns in zip(*parts, strict=True)))

    def scale(self, factor: Floats | Bools) -> None:
        """Multiply the bounds of each box by its factor, in place."""
        for column in (self.most, self.most_on_faces, self.least, self.least_on_faces):
            column *= factor

    def put(self, index: Ints, others: "FieldBounds") -> None:
        """Replace the bounds of the boxes with these indices, in place."""
        for column, other in zip(self, others, strict=True):
            column[..., index] = other

    def largest(self, order: Ints, starts: Ints) -> "FieldBounds":
        """Return the bounds on the largest field in each run of boxes. Taken in `order`, the runs begin at `starts`."""
        *shares, range_m = (column.take(order, axis=-1) for column in self)
        most, most_on_faces, least, least_on_faces = (np.maximum.reduceat(column, starts, axis=-1) for column in shares)
        return FieldBounds(most, most_on_faces, least, least_on_faces, np.minimum.reduceat(range_m, starts))

    def summed(self, box: Ints, low: Floats, high: Floats) -> "FieldBounds":
        """Return the sum of the bounds that have the same number in `box`, plus a level between `low` and `high`."""

        def add(values: Floats) -> Floats:
            return np.asarray(np.bincount(box, values, len(low)) if values.ndim == 1 else list(map(add, values)), float)

        range_m = np.full(len(low), np.inf)
        np.minimum.at(range_m, box, self.range_m)
        return FieldBounds(
            add(self.most) + high,
            add(self.most_on_faces) + high,
            add(self.least) + low,
            add(self.least_on_faces) + low,
            range_m,
        )


class _Extremes(NamedTuple):
    """Views of the points that give the upper and the lower bounds. They share one array, for one pass of a method."""

    most: Floats
    most_on_faces: Floats
    least: Floats
    least_on_faces: Floats

    @staticmethod
    def within(rows: Floats) -> "_Extremes":
        return _Extremes(rows[0], rows[1:3], rows[3], rows[4:6])


def bound(
    boxes: Cuboids,
    ahead_m: Callable[[Floats, Floats, Floats], Floats],
    lowest: Floats,
    field: Callable[[Polar], Floats],
) -> FieldBounds:
    """Return the bounds on one antenna's field in boxes whose coordinates are measured from the aperture centre.

    `ahead_m` gives a point's distance along the nearest pointing. `lowest` has the sine and the cosine of the lowest
    pointing's elevation.
    """
    at = Polar(*np.empty((4, 6, len(boxes.x_m))))
    r, spread, d, h = map(_Extremes.within, at)
    centres = _across_the_beam(boxes, ahead_m, d, h)
    _under_the_beam(boxes, lowest, _ranges(boxes, r), d)
    np.sqrt(at.range_m, out=at.range_m)
    spread.most[:], spread.most_on_faces[:], spread.least[:] = r.least, r.least_on_faces, r.most
    spread.least_on_faces[:] = np.maximum(r.most_on_faces - boxes.slack_m, 0)
    if boxes.at_centre.any():
        for extremes, at_centres in zip((r, spread, d, h), _weakest(centres, boxes.slack_m), strict=True):
            np.copyto(extremes.least_on_faces, at_centres, where=boxes.at_centre)
    return FieldBounds(*_Extremes.within(field(at)), r.most)


class _Centres(NamedTuple):
    """The position of the centre of each face, relative to the antenna."""

    range_squared: Floats
    aside_squared: Floats
    ahead_m: Floats


def _weakest(centres: _Centres, slack_m: Floats) -> Polar:
    """Return the weakest position that the centre of each face can have within its slack."""
    range_m, aside_m = np.sqrt(centres.range_squared), _root(centres.aside_squared)
    return Polar(range_m + slack_m, np.maximum(range_m - slack_m, 0), aside_m + slack_m, centres.ahead_m - slack_m)


def _across_the_beam(
    boxes: Cuboids, ahead_m: Callable[[Floats, Floats, Floats], Floats], d: _Extremes, h: _Extremes
) -> _Centres:
    """Fill in the extremes of d, the distance from the beam, and of h, the distance along it.

    h is convex, and so is |p|² − d², whatever the sweep. So the corners bound each from one side, and the corners
    reflected through the centre bound it from the other.
    """
    x, y, half, z, slack, *_ = boxes
    xs, ys, zs = x + half * _CENTRE_AND_CORNERS_X, y + half * _CENTRE_AND_CORNERS_Y, z[:, None]
    along = ahead_m(xs, ys, zs)
    range_squared = (xs * xs + ys * ys) + zs * zs
    off_squared = range_squared - np.square(np.maximum(along, 0))
    (bottom, top), corner_squared = z, 2 * half * half
    height = top - bottom

    h.most_on_faces[:] = along[:, 1:].max(axis=1)
    h.least_on_faces[:] = 2 * along[:, 0] - h.most_on_faces - slack
    h.most[:] = h.most_on_faces.max(axis=0)
    h.least[:] = h.least_on_faces.min(axis=0) - height / 2

    on_faces = off_squared[:, 1:].min(axis=1) - corner_squared
    on_bottom, on_top = on_faces
    # Between the faces d² is at least a parabola, which is exact for a level beam.
    sag = np.maximum(height * height, 1e-18)
    t = (0.5 - (on_top - on_bottom) / (2 * sag)).clip(0, 1)
    d.most[:] = _root(on_bottom + t * (on_top - on_bottom) - t * (1 - t) * sag)
    d.most_on_faces[:] = _root(on_faces)
    d.least_on_faces[:] = _root(2 * off_squared[:, 0] - on_faces + corner_squared) + slack
    d.least[:] = d.least_on_faces.max(axis=0) + height / 2
    return _Centres(range_squared[:, 0], off_squared[:, 0], along[:, 0])


def _under_the_beam(boxes: Cuboids, lowest: Floats, nearest_m: Floats, d: _Extremes) -> None:
    """Raise the least d to the distance from the cone of the lowest elevation, which no pointing goes below.

    Unlike the corners' bound it loses nothing to a box's width, so wide ground under a beam is cleared at once.
    """
    sine, cosine = lowest
    # A cone that points down comes nearest at the box's far side.
    below_m = sine * nearest_m + np.minimum(sine, 0) * 2.83 * boxes.half_width_m - cosine * boxes.faces_m - _ROUNDING_M
    np.maximum(d.most_on_faces, below_m, out=d.most_on_faces)
    np.maximum(d.most, below_m[1], out=d.most)


def _ranges(boxes: Cuboids, squared: _Extremes) -> Floats:
    """Fill in the extremes of the squared range, and return the least distance in plan."""
    x, y, half, (bottom, top) = np.abs(boxes.x_m), np.abs(boxes.y_m), boxes.half_width_m, boxes.faces_m
    in_plan = np.square(np.maximum(x - half, 0)) + np.square(np.maximum(y - half, 0))
    squared.most[:] = in_plan + np.square(np.maximum(np.maximum(bottom, -top), 0))
    squared.most_on_faces[:] = in_plan + np.square(boxes.faces_m)
    squared.least_on_faces[:] = (
        np.square(x + half) + np.square(y + half) + np.square(np.abs(boxes.faces_m) + boxes.slack_m)
    )
    squared.least[:] = squared.least_on_faces.max(axis=0)
    return np.sqrt(in_plan)


def _root(squared: Floats) -> Floats:
    return np.sqrt(np.maximum(squared, 0))
