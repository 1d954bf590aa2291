"""What reading a site turns up besides its data."""

from pathlib import Path

from radhaz_geo.basics.errors import Faults, placed
from radhaz_geo.site.remarks import Reading, Topic


class Journal(Faults):
    """Faults stop the job. Warnings ask for a look. Readings say how an input was understood."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.readings: list[Reading] = []

    def warn(self, place: str, message: str) -> None:
        self.warnings.append(placed(place, message))

    def read_as(self, place: str, message: str, topic: Topic = "other") -> None:
        self.readings.append(Reading(message, place, topic))

    def read_antenna_as(self, name: str, message: str, topic: Topic = "radio") -> None:
        self.readings.append(Reading(message, "", topic, name))

    def check_in(self, file: Path | str) -> None:
        self.found = [f"{file}: {fault}" for fault in self.found]
        self.check()
