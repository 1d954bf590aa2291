"""What the readers report besides the data: readings, doubts, acceptances, sources and counts."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import placed

if TYPE_CHECKING:
    from shapely import Geometry

    from radhaz_geo.site.ranges import Range

Topic = Literal["columns", "radio", "other"]


class Reading(NamedTuple):
    """A sentence on how an input was understood. If it is about an antenna, `antenna` replaces `place`."""

    text: str
    place: str = ""
    topic: Topic = "other"
    antenna: str | None = None

    def __str__(self) -> str:
        return placed(self.place if self.antenna is None else phrases.antennas([self.antenna]), self.text)


def said_once(readings: Iterable[Reading]) -> list[str]:
    """Return the readings as sentences, with those that differ only in their antenna joined into one."""
    names: dict[str, list[str]] = {}
    for reading in readings:
        if reading.antenna is None:
            names.setdefault(str(reading), [])
        else:
            names.setdefault(reading.text, []).append(reading.antenna)
    return [f"{phrases.antennas(antennas)}: {text}" if antennas else text for text, antennas in names.items()]


class Doubt(NamedTuple):
    """Something guessed, left out or implausible that could hide exposure. Users read it as an "item to verify".

    `code` is one of `codes.CODES`. `text` says what is in doubt. It may name files and columns, but no key of the site
    file, so that the editor can show it too. `advice` says which key would settle it. `name` is that of the thing in
    doubt, where that is not the `place` or the antennas. A doubt with `ranges` counts only if something within them
    would make the verdict worse. `at` is the spot to go and look at, where that is not the whole of the ranges.
    """

    code: str
    place: str
    text: str
    advice: str
    name: str = ""
    antennas: tuple[str, ...] = ()
    ranges: "tuple[Range, ...]" = ()
    at: "Geometry | None" = None

    @property
    def subject(self) -> str:
        """The name by which `accept` refers to this doubt."""
        return self.name or ", ".join(self.antennas) or self.place

    @property
    def cause(self) -> str:
        """What is in doubt, preceded by the file or the antennas that it is about."""
        return placed(self.place or (phrases.antennas(self.antennas) if self.antennas else ""), self.text)

    def __str__(self) -> str:
        return f"{self.cause} {self.advice}"


def antenna_doubt(code: str, name: str, text: str, advice: str) -> Doubt:
    """Return a doubt about one antenna. Doubts that differ only in the antenna become one finding."""
    return Doubt(code, "", text, advice, antennas=(name,))


class Acceptance(NamedTuple):
    """One entry of `accept`, under the key `written`. Without a `subject`, it covers every finding of its code."""

    code: str
    subject: str | None
    reason: str
    written: str

    @property
    def key(self) -> str:
        """The key under `accept`, in its standard spelling."""
        return self.code if self.subject is None else f"{self.code}: {self.subject}"


class DataSource(NamedTuple):
    """Where a file's data came from, as the file itself says. `what` is buildings, terrain or imagery."""

    what: str
    name: str
    date: str
    credit: str

    def __str__(self) -> str:
        return f"{self.what.capitalize()}: {self.name}, {self.date}. {self.credit}"


class Account(NamedTuple):
    """The count of the items in a file that were used and left out. `left_out` has a count for each reason."""

    place: str
    noun: str
    given: int
    used: int
    left_out: tuple[tuple[str, int], ...] = ()

    @property
    def missing(self) -> int:
        """The number of items that were neither used nor left out for a reason. It should be 0."""
        return self.given - self.used - sum(number for _, number in self.left_out)

    def describe(self) -> str:
        """Return the counts in words."""
        reasons = "; ".join(f"{number:,} {reason}" for reason, number in self.left_out)
        return f"{self.used:,} of {phrases.count(self.given, self.noun)} used. Left out: {reasons}."
