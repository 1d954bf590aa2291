"""The field of any number of antennas: its value at points, and bounds on it within boxes.

Every result is a *share*, which is a fraction of the antenna's own limit. Shares can be added across frequencies.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Floats, Ints, pick, table_of
from radhaz_geo.rf.cuboids import OPEN_AIR, Cuboids, FieldBounds, bound
from radhaz_geo.rf.geostationary import Vector
from radhaz_geo.rf.limits import PUBLIC, SHARED_RESPONSIBILITY, Limit
from radhaz_geo.rf.methods import band, diffraction, no_aperture, oet65
from radhaz_geo.rf.methods.terms import Constants, Dish, Method, Polar
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.rf.radio import Radio
from radhaz_geo.rf.sharing import Sharing, least_own_share
from radhaz_geo.rf.sidelobes import Sidelobes
from radhaz_geo.rf.sweeps import Sweeps

# Keeps the working arrays in the processor's cache.
_CHUNK = 6000


class Source(NamedTuple):
    """One antenna as the field sees it: its radio, the position of its aperture centre, and its pointing.

    Sources with the same `exclusive` label never transmit together.
    """

    radio: Radio
    position_m: Vector
    pointing: Pointing
    exclusive: str | None = None
    is_third_party: bool = False


_FORMULAS: dict[str, Method] = {
    "oet65, round dish": oet65.round_dish,
    "oet65, other aperture": oet65.other_aperture,
    "diffraction, round dish": diffraction.round_dish,
    "diffraction, other aperture": diffraction.other_aperture,
    "no aperture": no_aperture.density,
    "oet65, round dish in a band": band.oet65_round_dish,
    "oet65, other aperture in a band": band.oet65_other_aperture,
    "diffraction, round dish in a band": band.diffraction_round_dish,
    "diffraction, other aperture in a band": diffraction.other_aperture,
    "no aperture in a band": band.no_aperture,
}


class Field:
    """The fields of several antennas, which can be evaluated for many pairs of an antenna and a place at once.

    In each method, `source` holds the index of the antenna to evaluate at each element. Antennas that never transmit
    together have the same number in `groups`, which is None if there are none. A `method` replaces every antenna's own.
    The shares are scaled so that `limit` is reached at `limit.level`.

    With `sharing`, the searches look only for an excess that the station is responsible for. `rooms` lists, for each
    antenna, the buildings that it may stand in. Nobody inside any other building can reach its feed.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        method: Method | None = None,
        limit: Limit = PUBLIC,
        sharing: Sharing | None = None,
        rooms: Sequence[Sequence[int]] = (),
    ) -> None:
        self.sources, self.limit, self.sharing = tuple(sources), limit, sharing
        self._indoors = [(index, room) for index, of_antenna in enumerate(rooms) for room in of_antenna]
        self.positions_m: Floats = np.array([source.position_m for source in sources], dtype=float)
        self.sweeps = Sweeps([source.pointing for source in sources])
        self._sidelobes = Sidelobes([source.radio.envelope for source in sources])
        formulas = [method or _FORMULAS[source.radio.formula] for source in sources]
        self._methods = list(dict.fromkeys(formulas))
        self._method_numbers = np.array(list(map(self._methods.index, formulas)))
        self._constants: dict[str, Floats] = {}
        first: dict[str | int, int] = {}
        groups = [first.setdefault(source.exclusive or index, index) for index, source in enumerate(sources)]
        self.groups: Ints | None = np.array(groups) if len(first) < len(sources) else None

    def __len__(self) -> int:
        return len(self.sources)

    def _unit_mw_cm2(self, radio: Radio) -> float:
        return radio.limit_mw_cm2(self.limit) / self.limit.level

    def _constant(self, source: Ints, name: str) -> Floats:
        if name not in self._constants:
            self._constants[name] = table_of([[self._greatest_in_band(source.radio, name)] for source in self.sources])
        return pick(self._constants[name], source)[0]

    def _greatest_in_band(self, radio: Radio, name: str) -> float:
        """Return a constant's greatest value in a radio's band. A density is first divided by the limit there."""
        is_density = name.endswith("_mw_cm2")
        return max(
            getattr(at_frequency, name, np.nan) / (self._unit_mw_cm2(at_frequency) if is_density else 1)
            for at_frequency in radio.across_band
        )

    def _constants_in(self, source: Ints, room: Ints | None) -> Constants:
        """Return the antennas' constants, with a feed region of no level where a wall or a roof is in the way."""

        def fetch(name: str) -> Floats:
            if name != "feed_region_mw_cm2" or room is None:
                return self._constant(source, name)
            can_reach = room == OPEN_AIR
            for index, own_room in self._indoors:
                can_reach |= (source == index) & (room == own_room)
            return self._constant(source, name) * can_reach

        return Constants(fetch)

    def share(self, source: Ints, at: Polar, room: Ints | None = None) -> Floats:
        """Return the share of the limit at positions that are given relative to each antenna."""
        gain = self._sidelobes.gain(source, at)
        if len(self._methods) == 1:
            return self._methods[0](self._constants_in(source, room), at, gain)
        shares, numbers = np.empty(gain.shape), self._method_numbers[source]
        for number, method in enumerate(self._methods):
            if len(selected := np.flatnonzero(numbers == number)):
                there = Polar(*(column.take(selected, axis=-1) for column in at))
                constants = self._constants_in(source[selected], None if room is None else room[selected])
                shares[..., selected] = method(constants, there, gain.take(selected, axis=-1))
        return shares

    def counted(self, shares: Floats) -> Floats:
        """Return the antennas' shares at one point, with 0 for all but the largest of each exclusive group."""
        if self.groups is None:
            return shares
        order = np.argsort(-shares, kind="stable")
        largest = order[np.unique(self.groups[order], return_index=True)[1]]
        return np.where(np.isin(np.arange(len(self)), largest), shares, 0.0)

    def values(self, source: Ints, points_m: Floats, room: int = OPEN_AIR) -> Floats:
        """Return the share of the limit at points, which are rows of east, north and up."""
        x, y, z = (points_m - self.positions_m[source]).T
        range_squared, ahead_m = x * x + y * y + z * z, self.sweeps.ahead_m(source, x, y, z)
        range_m, aside_m = (
            np.sqrt(range_squared),
            np.sqrt(np.maximum(range_squared - np.square(np.maximum(ahead_m, 0)), 0)),
        )
        return self.share(source, Polar(range_m, range_m, aside_m, ahead_m), np.full(len(source), room))

    def values_at(self, point_m: Vector, room: int = OPEN_AIR) -> Floats:
        """Return each antenna's share of the limit at one point."""
        return self.values(np.arange(len(self)), np.array([point_m]), room)

    def reach_m(self, share: float) -> float:
        """Return a distance from the origin beyond which the station answers for no sum of `share` or more."""
        if self.sharing is None:
            return self._reach_m(self.sources, share)
        station_sources = list(compress(self.sources, self.sharing.is_own))
        own_m = self._reach_m(station_sources, share * SHARED_RESPONSIBILITY)
        return min(own_m, self._reach_m(self.sources, least_own_share(share, self.sharing.ambient)))

    def _reach_m(self, sources: Sequence[Source], share: float) -> float:
        counted = tuple(Counter(source.radio for source in sources).items())
        reach_m = _summed_reach_m(counted, self.limit, share / self.limit.level)
        return reach_m + float(np.hypot(*self.positions_m[:, :2].T).max())

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        """Return bounds on the share of the limit in each box, for the antenna that `source` names for it."""
        spans = [slice(start, start + _CHUNK) for start in range(0, max(len(source), 1), _CHUNK)]
        return FieldBounds.joined([self._bounds(source[span], boxes.part(span)) for span in spans])

    def _bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        east_m, north_m, up_m = pick(self.positions_m.T, source)
        placed = boxes._replace(x_m=boxes.x_m - east_m, y_m=boxes.y_m - north_m, faces_m=boxes.faces_m - up_m)
        ahead_m = partial(self.sweeps.ahead_m, source)
        return bound(placed, ahead_m, self.sweeps.lowest(source), partial(self.share, source, room=boxes.room))


@lru_cache(maxsize=256)
def _summed_reach_m(counted: tuple[tuple[Radio, int], ...], limit: Limit, of_limit: float) -> float:
    """Return a range beyond which radios on one axis, each with its count, sum to less than a share of a limit.

    A search for a remedy asks this again for every pointing and height that it tries.
    """
    reach_m = max(radio.share_reach_m(limit, of_limit) for radio, _ in counted) * 1.001
    while sum(count * radio.axis_share(limit, reach_m) for radio, count in counted) >= of_limit:
        reach_m *= 1.1
    return reach_m


def sharing_among(sources: Sequence[Source], ambient: float) -> Sharing | None:
    """Return how responsibility is shared among some sources, or None if the station is the only source."""
    sharing = Sharing(np.array([not source.is_third_party for source in sources]), ambient)
    return sharing if ambient or sharing.has_third_parties else None


def aperture_tube(dish: Dish, at: Polar, _gain: Floats) -> Floats:
    """Return 1 inside the tube that the aperture projects, and 0 outside. It finds what obstructs a beam."""
    # A little narrower than the dish, so that a rim resting on a roof is no obstruction.
    return 1.0 * (at.in_front & (at.aside_m < 0.45 * dish.diameter_m))


def main_beam(dish: Dish, at: Polar, _gain: Floats) -> Floats:
    """Return the level of the main beam alone, which is as wide as the aperture and spreads in the far field."""
    radius_m = dish.radius_m * np.maximum(1, at.spread_m * dish.cone_slope / dish.diameter_m)
    on_axis = np.where(dish.is_by_diffraction > 0, diffraction.axis(dish, at), band.axis(dish, at))
    return np.where(at.in_front & (at.aside_m < radius_m), on_axis, 0.0)
