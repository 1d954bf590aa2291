"""What reading the inputs turned up besides their data."""

from typing import Literal, NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import placed

Topic = Literal["columns", "radio", "other"]


class Reading(NamedTuple):
    """How an input was understood. `antenna` is set, in place of `place`, where it is about one."""

    text: str
    place: str = ""
    topic: Topic = "other"
    antenna: str | None = None

    def __str__(self) -> str:
        return placed(self.place if self.antenna is None else phrases.antennas([self.antenna]), self.text)
