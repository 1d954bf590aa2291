"""The description of an exposure standard: its limits, its rules and its wording."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from radhaz_geo.rf.limits import LIMITS, OCCUPATIONAL, PUBLIC, Limit

SIX_MINUTES_S = 360.0
Language = Literal["en", "fr"]


class Category(NamedTuple):
    """A category of signs, with the controls that it requires."""

    name: str
    duty: str


class Rules(NamedTuple):
    """What a regulator adds to its limits. `categories` are those of its signs, one for each contour."""

    categories: tuple[Category, ...]
    signs_note: str
    sharing_note: str
    least_elevation_deg: float
    elevation_note: str


@dataclass(frozen=True, kw_only=True)
class Standard:
    """One exposure standard, which a site file selects by its `key`.

    The functions take megahertz. `workers_mw_cm2` is None if the occupational limit is always five times the public
    limit. A standard that `allows_a_stay` lets workers exceed their limit for a limited time. `corners_mhz` are the
    frequencies at which the formula of a limit changes. Below `least_duty_cycle`, a limit on brief exposure may be
    exceeded although the average level is within its limit.

    The rest are words. `name` follows "against", and `source` "the limits of". `origin` labels its assumption, under
    `heading` in an exhibit. `public_tier` and `occupational_tier` are its own names for the two tiers, and `limit_noun`
    its word for a limit, which `limit_in_full` spells out. `on_signs` has its name in each language of the signs, and
    `signs_caveat` says what they were not checked against.
    """

    key: str
    public_mw_cm2: Callable[[float], float]
    workers_mw_cm2: Callable[[float], float] | None = None
    corners_mhz: tuple[float, ...]
    averaging_s: Callable[[float], float]
    allows_a_stay: bool = True
    least_duty_cycle: float = 0.0
    paper: Literal["letter", "a4"]
    rules: Rules | None = None

    name: str
    source: str
    origin: str
    heading: str
    caveat: str = ""
    public_tier: str
    occupational_tier: str
    limit_noun: str = "reference level"
    limit_in_full: str = "reference level"
    on_signs: tuple[tuple[Language, str], ...]
    signs_caveat: str = "Local rules may require other signs."
    purpose: str
    complies: str
    not_shown: str
    conditions_lead: str = "This statement is made on these conditions:"

    def limit_mw_cm2(self, limit: Limit, frequency_hz: float) -> float:
        """Return the value of a limit at a frequency."""
        if limit == PUBLIC or self.workers_mw_cm2 is None:
            return self.public_mw_cm2(frequency_hz / 1e6) * limit.level
        return self.workers_mw_cm2(frequency_hz / 1e6) * (limit.level / OCCUPATIONAL.level)

    @property
    def sums(self) -> tuple[tuple[Limit, ...], ...]:
        """The limits in groups. One sum over the antennas serves all the limits of a group."""
        return (LIMITS,) if self.workers_mw_cm2 is None else (LIMITS[:1], LIMITS[1:])

    def tier(self, limit: Limit) -> str:
        """Return the standard's own name for the tier that a limit belongs to."""
        return self.public_tier if limit == PUBLIC else self.occupational_tier

    def term(self, limit: Limit) -> str:
        """Return the standard's own term for a limit, such as `general population/uncontrolled MPE limit`."""
        return f"{self.tier(limit)} {self.limit_noun}"

    def category(self, limit: Limit) -> str | None:
        """Return the name of the category of signs for a limit, or None if the standard has no categories."""
        return self.rules.categories[LIMITS.index(limit)].name if self.rules else None


def period_in_words(period_s: float, to_whole: Callable[[float], int] = math.ceil) -> str:
    """Return an averaging time, such as `6 minutes`. Round it up for a stay, and down for a duty cycle."""
    return f"{to_whole(period_s / 6) / 10:g} minutes"
