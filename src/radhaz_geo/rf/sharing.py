"""The 5% rule: a station is responsible for an excess where one of its antennas gives over 5% of the limit.

It serves third parties' antennas, an ambient level and the neighbours in a batch. docs/installations.md has its source.
"""

from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Bools, Floats
from radhaz_geo.rf.limits import SHARED_RESPONSIBILITY


class Sharing(NamedTuple):
    """Which antennas are the station's own, and the ambient level as a share of the public limit."""

    is_own: Bools
    ambient: float = 0.0

    @property
    def has_third_parties(self) -> bool:
        """Whether any antenna belongs to someone else."""
        return not self.is_own.all()


def answerable(total: Floats, own_sum: Floats, own_largest: Floats) -> Floats:
    """Return a value that reaches a limit exactly where the station answers for an excess of that limit.

    That is where the total reaches it while one of the station's antennas gives 5% of it, or where the station's
    antennas reach it by themselves. The value grows with each argument, so bounds on those give bounds on it.
    """
    return np.maximum(own_sum, np.minimum(total, own_largest / SHARED_RESPONSIBILITY))


def level_answered_for(total: Floats, own_sum: Floats, own_largest: Floats, limit_level: float) -> Floats:
    """Return the true total where the station answers for an excess of one limit, and elsewhere only its own part."""
    return np.where(np.maximum(own_sum, own_largest / SHARED_RESPONSIBILITY) >= limit_level, total, own_sum)


def least_own_share(share: float, ambient: float) -> float:
    """Return how much a station without neighbours must give before it answers for a total of `share`."""
    return max(share - ambient, share * SHARED_RESPONSIBILITY)
