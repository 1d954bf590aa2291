"""The directions in which an antenna may transmit.

Every kind of pointing is a few patches: rectangles of longitude and latitude about some pole. The angle to a patch
has a closed form, so a sweep is covered whole and never sampled.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from radhaz_geo.basics import phrases
from radhaz_geo.rf.geostationary import (
    Vector,
    angles_deg,
    direction,
    look_angles_deg,
    separation_deg,
    slot_at_azimuth_deg,
    visible_half_width_deg,
    wrap_deg,
)
from radhaz_geo.rf.sectors import Sector, floor_deg, sectors_in_words

# Under half the zones' allowance in height, which is 3e-4 of the range.
_ARC_FIT_RAD = 1.4e-4
# Filed angles are rounded to a tenth of a degree.
AGREEMENT_DEG = 0.15


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _unit(a: Vector) -> Vector:
    size = math.hypot(*a)
    return a[0] / size, a[1] / size, a[2] / size


@dataclass(frozen=True)
class Patch:
    """A rectangle of directions: within `half_width_rad` of longitude from `ahead`, and between two latitudes."""

    ahead: Vector
    pole: Vector
    half_width_rad: float
    low_rad: float
    high_rad: float

    @property
    def side(self) -> Vector:
        """The direction that is 90° of longitude from `ahead`."""
        return _cross(self.pole, self.ahead)

    def nearest(self, vector: Vector) -> Vector:
        """Return the direction within the patch that is nearest to a vector."""
        a, b, c = _dot(vector, self.ahead), _dot(vector, self.side), _dot(vector, self.pole)
        turn = min(max(math.atan2(b, a), -self.half_width_rad), self.half_width_rad)
        along = a * math.cos(turn) + b * math.sin(turn)
        rises = (self.low_rad, self.high_rad, min(max(math.atan2(c, along), self.low_rad), self.high_rad))
        rise = max(rises, key=lambda angle: along * math.cos(angle) + c * math.sin(angle))
        weights = (math.cos(rise) * math.cos(turn), math.cos(rise) * math.sin(turn), math.sin(rise))
        east, north, up = (_dot(weights, axis) for axis in zip(self.ahead, self.side, self.pole, strict=True))
        return east, north, up


@dataclass(frozen=True)
class Window:
    """A range of azimuths and elevations. The azimuths run clockwise from `azimuth_deg` through `span_deg`."""

    azimuth_deg: float
    span_deg: float
    low_deg: float
    high_deg: float
    slot_deg: float | None = None
    satellite: str = ""

    @property
    def is_fixed(self) -> bool:
        """Whether the window is a single direction."""
        return self.span_deg == 0 and self.low_deg == self.high_deg

    @property
    def lowest(self) -> tuple[float, float]:
        """The azimuth and the elevation of the middle of the window's lower edge."""
        return (self.azimuth_deg + self.span_deg / 2) % 360, self.low_deg

    @property
    def windows(self) -> tuple["Window", ...]:
        """The window itself, so that a window and an arc can be handled alike."""
        return (self,)

    @property
    def patches(self) -> tuple[Patch, ...]:
        """The one patch that equals this window."""
        low, high = math.radians(self.low_deg), math.radians(self.high_deg)
        return (Patch(direction(self.lowest[0], 0), (0.0, 0.0, 1.0), math.radians(self.span_deg / 2), low, high),)

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The lowest pointing at each end of the range of azimuths."""
        if self.span_deg in (0, 360):
            return [self.lowest]
        return [(self.azimuth_deg, self.low_deg), ((self.azimuth_deg + self.span_deg) % 360, self.low_deg)]

    def describe_elevation(self) -> str:
        """Return its elevations in words, such as `elevation 5° to 90°`."""
        top = "" if self.high_deg == self.low_deg else f" to {phrases.degrees(self.high_deg)}"
        return f"elevation {phrases.degrees(self.low_deg)}{top}"

    def describe(self) -> str:
        """Return the window in words, with its satellite if it has one."""
        azimuth = f"azimuth {phrases.degrees(self.azimuth_deg)}"
        if self.span_deg == 360:
            azimuth = "any azimuth"
        elif self.span_deg:
            azimuth += f" to {phrases.degrees((self.azimuth_deg + self.span_deg) % 360)}"
        text = f"{azimuth}, {self.describe_elevation()}"
        if self.slot_deg is None:
            return text
        return f"{f'{self.satellite} at ' if self.satellite else ''}{phrases.slot(self.slot_deg)} ({text})"

    def without(self, sectors: Sequence[Sector]) -> tuple["Window", ...]:
        """Return the pieces of the window that lie outside some no-transmit sectors. The sectors' edges stay."""
        turns_deg = {(edge_deg - self.azimuth_deg) % 360 for sector in sectors for edge_deg in sector.edges_deg}
        cuts_deg = sorted(turn_deg for turn_deg in turns_deg if 0 < turn_deg < self.span_deg)
        pieces: list[Window] = []
        for first_deg, last_deg in pairwise([0.0, *cuts_deg, self.span_deg]):
            low_deg = max(self.low_deg, floor_deg(sectors, self.azimuth_deg + (first_deg + last_deg) / 2))
            if pieces and pieces[-1].low_deg == low_deg:
                pieces[-1] = replace(pieces[-1], span_deg=pieces[-1].span_deg + last_deg - first_deg)
            else:
                start_deg = (self.azimuth_deg + first_deg) % 360
                pieces.append(replace(self, azimuth_deg=start_deg, span_deg=last_deg - first_deg, low_deg=low_deg))
        if self.span_deg == 360 and len(pieces) > 1 and pieces[0].low_deg == pieces[-1].low_deg:
            pieces = [*pieces[1:-1], replace(pieces[-1], span_deg=pieces[-1].span_deg + pieces[0].span_deg)]
        if len(pieces) == 1:
            pieces = [replace(self, low_deg=pieces[0].low_deg)]
        return tuple(piece for piece in pieces if piece.low_deg <= piece.high_deg)


@dataclass(frozen=True)
class Arc:
    """The geostationary slots from `west_deg` eastward through `span_deg` that are above a minimum elevation.

    Those in a `barred` sector are left out.
    """

    latitude_deg: float
    longitude_deg: float
    west_deg: float
    span_deg: float
    min_elevation_deg: float
    barred: tuple[Sector, ...] = ()
    is_fixed = False

    @cached_property
    def stretches(self) -> tuple[tuple[float, float], ...]:
        """The ranges of usable slots, in degrees east of the station. There are none if no slot is high enough."""
        half_deg = visible_half_width_deg(self.latitude_deg, self.min_elevation_deg)
        if half_deg is None:
            return ()
        start_deg = wrap_deg(self.west_deg - self.longitude_deg)
        clipped = ((max(s, -half_deg), min(s + self.span_deg, half_deg)) for s in (start_deg, start_deg - 360))
        return tuple(stretch for first, last in clipped if first <= last for stretch in self._unbarred(first, last))

    def _unbarred(self, first_deg: float, last_deg: float) -> list[tuple[float, float]]:
        """Return the parts of a range of slots that lie outside the no-transmit sectors.

        The range is cut wherever it could enter or leave a sector, so the middle of each piece decides for all of it.
        """
        cuts_deg = set()
        for sector in self.barred:
            cuts_deg |= {slot_at_azimuth_deg(self.latitude_deg, edge_deg) for edge_deg in sector.edges_deg}
            if sector.below_deg is not None and (
                half_deg := visible_half_width_deg(self.latitude_deg, sector.below_deg)
            ):
                cuts_deg |= {-half_deg, half_deg}
        kept: list[tuple[float, float]] = []
        for west, east in pairwise([first_deg, *sorted(c for c in cuts_deg if first_deg < c < last_deg), last_deg]):
            azimuth_deg, elevation_deg = look_angles_deg(self.latitude_deg, 0, (west + east) / 2)
            if elevation_deg >= floor_deg(self.barred, azimuth_deg):
                kept.append((kept.pop()[0] if kept and kept[-1][1] == west else west, east))
        return kept

    def without(self, sectors: Sequence[Sector]) -> tuple["Arc", ...]:
        """Return the arc less some no-transmit sectors, or nothing if they cover all of it."""
        arc = replace(self, barred=(*self.barred, *sectors))
        return (arc,) if arc.stretches else ()

    def _look(self, east_deg: float) -> tuple[float, float]:
        return look_angles_deg(self.latitude_deg, 0, east_deg)

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The pointing at each end of each usable range of slots."""
        return [self._look(east_deg) for stretch in self.stretches for east_deg in stretch]

    @property
    def lowest(self) -> tuple[float, float]:
        """The azimuth and the elevation of the lowest usable slot."""
        return min(self.edges, key=lambda look: look[1])

    @property
    def windows(self) -> tuple[Window, ...]:
        """Ranges of azimuth and elevation that contain the arc."""
        windows = []
        for first, last in self.stretches:
            # Seen from the north, azimuth falls as the slot moves east.
            ends = (self._look(last), self._look(first))[:: 1 if self.latitude_deg >= 0 else -1]
            span_deg = (ends[1][0] - ends[0][0] + 1e-9) % 360 - 1e-9
            high_deg = self._look(min(max(0.0, first), last))[1]
            windows.append(Window(ends[0][0], max(span_deg, 0.0), min(ends[0][1], ends[1][1]), high_deg))
        return tuple(windows)

    @cached_property
    def patches(self) -> tuple[Patch, ...]:
        """Patches that contain the arc, and fit it closely."""
        return tuple(patch for first, last in self.stretches for patch in self._fit(first, last))

    def _fit(self, first_deg: float, last_deg: float) -> list[Patch]:
        """Return patches around a range of slots. It is nearly a circle on the sky, which is widened by its misfit."""

        def at(east_deg: float) -> Vector:
            return direction(*self._look(east_deg))

        middle_deg, spread_deg = (first_deg + last_deg) / 2, max(0.43 * (last_deg - first_deg), 1.0)
        middle = at(middle_deg)
        pole = _unit(_cross(_minus(middle, at(middle_deg - spread_deg)), _minus(at(middle_deg + spread_deg), middle)))
        samples = [at(first_deg + (last_deg - first_deg) * step / 64) for step in range(65)]
        latitudes = [math.asin(_dot(sample, pole)) for sample in samples]
        misfit = max(latitudes) - min(latitudes)
        if misfit > _ARC_FIT_RAD:
            return self._fit(first_deg, middle_deg) + self._fit(middle_deg, last_deg)
        side = _unit(_cross(pole, middle))
        ahead = _cross(side, pole)
        start, end = (math.atan2(_dot(samples[i], side), _dot(samples[i], ahead)) for i in (0, -1))
        turn = (start + end) / 2
        east, north, up = (math.cos(turn) * a + math.sin(turn) * s for a, s in zip(ahead, side, strict=True))
        between = 0.02 * misfit + 1e-9  # what could hide between the samples
        return [
            Patch((east, north, up), pole, abs(end - start) / 2, min(latitudes) - between, max(latitudes) + between)
        ]

    def above(self, min_elevation_deg: float) -> "Arc":
        """Return the same arc with another minimum elevation."""
        return replace(self, min_elevation_deg=min_elevation_deg)

    def slot_toward_deg(self, look: tuple[float, float]) -> float:
        """Return the usable slot that is nearest to a pointing."""

        def miss_deg(east_deg: float) -> float:
            return separation_deg(self._look(east_deg), look)

        best = []
        for low, high in self.stretches:
            for _ in range(24):
                third = (high - low) / 3
                low, high = (
                    (low, high - third) if miss_deg(low + third) < miss_deg(high - third) else (low + third, high)
                )
            best.append(low)
        return wrap_deg(self.longitude_deg + min(best, key=miss_deg))

    def describe(self) -> str:
        """Return the arc in words, with its lowest elevation."""
        ends = f"{phrases.slot(self.west_deg)} to {phrases.slot(wrap_deg(self.west_deg + self.span_deg))}"
        return f"the arc {ends}, no lower than {phrases.degrees(round(self.lowest[1], 1))}"


@dataclass(frozen=True)
class Pointing:
    """All the directions in which an antenna may transmit.

    `parts` are what remains of `whole_parts` once the `barred` no-transmit sectors are cut out.
    """

    parts: tuple[Window | Arc, ...]
    is_stated: bool = True
    barred: tuple[Sector, ...] = ()
    whole_parts: tuple[Window | Arc, ...] = ()

    @property
    def travel(self) -> "Pointing":
        """All the directions in which the antenna may point, whether it transmits or not."""
        return Pointing(self.whole_parts) if self.barred else self

    def without(self, sectors: Sequence[Sector]) -> "Pointing":
        """Return the pointing less some no-transmit sectors. It may have no parts left."""
        if not sectors:
            return self
        whole, barred = self.travel.parts, (*self.barred, *sectors)
        return Pointing(tuple(piece for part in whole for piece in part.without(barred)), True, barred, whole)

    @property
    def fixed(self) -> tuple[float, float] | None:
        """The azimuth and the elevation if there is only one pointing, and otherwise None.

        Stated angles and a satellite that agree count as one pointing.
        """
        first = self.parts[0].lowest
        agree = all(part.is_fixed and separation_deg(part.lowest, first) <= AGREEMENT_DEG for part in self.parts)
        return first if agree and self.is_stated else None

    @property
    def lowest(self) -> tuple[float, float]:
        """The azimuth and the elevation of the lowest direction."""
        return min((part.lowest for part in self.parts), key=lambda look: look[1])

    @property
    def patches(self) -> tuple[Patch, ...]:
        """Patches that together contain every direction."""
        return tuple(patch for part in self.parts for patch in part.patches)

    @property
    def windows(self) -> tuple[Window, ...]:
        """Ranges of azimuth and elevation that together contain every direction."""
        return tuple(window for part in self.parts for window in part.windows)

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The lowest pointing at each end of each part."""
        return list(dict.fromkeys(edge for part in self.parts for edge in part.edges))

    def nearest(self, vector: Vector) -> tuple[float, float]:
        """Return the azimuth and the elevation that are nearest to a direction, and so give the highest level there."""
        return angles_deg(max((patch.nearest(vector) for patch in self.patches), key=lambda v: _dot(v, vector)))

    def describe(self, with_widths: bool = True) -> str:
        """Return the pointing in words. The data files omit the sectors' widths, to keep their text as released."""
        if self.barred:
            return f"{self.travel.describe()}; no transmission at {sectors_in_words(self.barred, with_widths)}"
        return " or ".join(part.describe() for part in self.parts) if self.is_stated else "every direction"

    def describe_toward(self, vector: Vector) -> str:
        """Return, in words, the pointing that is nearest to a direction."""
        if not self.is_stated:
            return self.describe()
        look = self.nearest(vector)
        arc = next((part for part in self.parts if isinstance(part, Arc)), None)
        slot_deg = round(arc.slot_toward_deg(look), 1) if arc and len(self.parts) == 1 else None
        azimuth_deg, elevation_deg = round(look[0], 1) % 360, round(look[1], 1)
        return Window(azimuth_deg, 0, elevation_deg, elevation_deg, slot_deg).describe()


# For an antenna that counts as equally strong all round, any one direction will do.
EVERY_DIRECTION = Pointing((Window(0.0, 0.0, 90.0, 90.0),), is_stated=False)
