"""The contribution of each antenna and each operator where several antennas together exceed a limit."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.exposure.zoning import Survey, scaled
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import SHARED_RESPONSIBILITY
from radhaz_geo.zones import search

NO_OPERATOR = "(no operator given)"
_THIRD_PARTIES = "(third parties)"


class Share(NamedTuple):
    """One source's fraction of the limit, at a zone's worst point and at its own highest (None if under 5%)."""

    name: str
    at_peak: float
    highest: float | None
    is_third_party: bool = False

    @property
    def responsible(self) -> bool:
        """Whether the source contributes over 5% of the limit anywhere in the zone."""
        return max(self.at_peak, self.highest or 0) > SHARED_RESPONSIBILITY


class SharedZone(NamedTuple):
    """A zone, with the contribution of each antenna and of each operator."""

    zone: Zone
    antennas: list[Share]
    operators: list[Share]


def shares(survey: Survey, zones: tuple[Zone, ...]) -> list[SharedZone]:
    """Return the contributions to each zone that exceeds the limit of its place. A single antenna has none."""
    return [
        shared
        for limits, field in survey.site.fields.items()
        for shared in _shares(survey, field, [z for z in zones if z.breaks_own_limit and z.limit in limits])
    ]


def _shares(survey: Survey, whole: Field, over: list[Zone]) -> list[SharedZone]:
    site = survey.site
    if len(site.antennas) < 2 or not over:
        return []
    by_operator = defaultdict(list)
    for index, antenna in enumerate(site.antennas):
        by_operator[antenna.transmitter.operator or (_THIRD_PARTIES if antenna.is_third_party else NO_OPERATOR)].append(
            index
        )
    surfaces = [scaled(zone, zone.shape) for zone in over]
    at_peak = np.array(
        [whole.values_at(z.worst_spot.peak_at_m, s.room) * s.gain for z, s in zip(over, surfaces, strict=True)]
    )

    def column(name: str, members: list[int]) -> list[Share]:
        group = [site.antennas[index] for index in members]
        field = Field([antenna.source for antenna in group], limit=whole.limit, rooms=list(map(site.rooms_of, group)))
        is_third_party = all(antenna.is_third_party for antenna in group)
        highest = search.peak(survey.of(surfaces, field), np.array([SHARED_RESPONSIBILITY])).value.tolist()
        sums = [float(field.counted(row).sum()) for row in at_peak[:, members]]
        return [
            Share(name, here, most if most > 0 else None, is_third_party)
            for here, most in zip(sums, highest, strict=True)
        ]

    antennas = [column(antenna.name, [index]) for index, antenna in enumerate(site.antennas)]
    operators = [column(name, members) for name, members in by_operator.items()]

    def row(columns: list[list[Share]], index: int) -> list[Share]:
        return sorted((column[index] for column in columns), key=lambda share: -share.at_peak)

    return [SharedZone(zone, row(antennas, i), row(operators, i)) for i, zone in enumerate(over)]
