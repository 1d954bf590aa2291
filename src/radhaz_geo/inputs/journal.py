"""What reading a site turns up besides its data."""

from pathlib import Path

from radhaz_geo.errors import Faults, placed


class Journal(Faults):
    """Faults stop the job. Warnings ask for a look. Readings say how an input was understood."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.readings: list[str] = []

    def warn(self, place: str, message: str) -> None:
        self.warnings.append(placed(place, message))

    def read_as(self, place: str, message: str) -> None:
        self.readings.append(placed(place, message))

    def check_in(self, file: Path | str) -> None:
        self.found = [f"{file}: {fault}" for fault in self.found]
        self.check()
