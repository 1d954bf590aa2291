"""What reading a site turns up besides its data."""

import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults, placed
from radhaz_geo.site.remarks import Account, DataSource, Doubt, Reading, Topic


class Journal(Faults):
    """Faults stop the job. Doubts reach the verdict. Warnings ask for a look. Readings say how an input was understood.

    What could hide exposure is a doubt, never only a warning. Where a safe reading exists, take it: that is a reading.
    Those three are for whoever has the files. What the reviewer of a filing must know is also a statement, which
    names no key and gives no advice. A reading about an antenna serves as both.
    """

    def __init__(self) -> None:
        super().__init__()
        self.doubts: list[Doubt] = []
        self.warnings: list[str] = []
        self.readings: list[Reading] = []
        self.statements: list[Reading] = []
        self.made_up_names: set[str] = set()
        self.accounts: list[Account] = []
        self.sources: list[DataSource] = []
        self.not_utf8: list[str] = []

    def doubt(self, doubt: Doubt) -> None:
        self.doubts.append(doubt)

    def warn(self, place: str, message: str) -> None:
        self.warnings.append(placed(place, message))

    def read_as(self, place: str, message: str, topic: Topic = "other") -> None:
        self.readings.append(Reading(message, place, topic))

    def read_antenna_as(self, name: str, message: str, topic: Topic = "radio") -> None:
        self.readings.append(Reading(message, "", topic, name))
        self.state(message, name)

    def state(self, message: str, antenna: str | None = None) -> None:
        self.statements.append(Reading(message, antenna=antenna))

    def warn_of_antenna(self, name: str, statement: str, advice: str = "") -> None:
        self.warn(phrases.antennas([name]), f"{statement} {advice}".strip())
        self.state(statement, name)

    def account(self, place: str, noun: str, given: int, used: int, left_out: Mapping[str, int]) -> None:
        """Count `given` apart from the others, so that whatever a reader loses on the way shows as a doubt."""
        account = Account(place, noun, given, used, tuple(item for item in left_out.items() if item[1]))
        self.accounts.append(account)
        if account.left_out:
            self.read_as(place, account.describe())
        if account.missing:
            text = f"only {given - account.missing:,} of {phrases.count(given, noun)} are accounted for."
            self.doubt(Doubt("unaccounted", place, text, "Save the file in another format, and report this fault."))

    def take_in(self, other: "Journal") -> None:
        """All but its faults."""
        self.doubts += other.doubts
        self.warnings += other.warnings
        self.readings += other.readings
        self.statements += other.statements
        self.made_up_names |= other.made_up_names
        self.accounts += other.accounts
        self.sources += other.sources

    def check_in(self, file: Path | str) -> None:
        if not "".join(self.found).isascii():
            self.found += [
                f"{name} is not UTF-8, so its symbols may be misread. Save it as UTF-8." for name in self.not_utf8
            ]
        self.found = [f"{file}: {fault}" for fault in _rows_joined(self.found)]
        self.check()


def _rows_joined(faults: list[str]) -> list[str]:
    """A fault that several rows of a table share is said once."""
    rows: dict[tuple[str, str], list[str]] = defaultdict(list)
    for fault in dict.fromkeys(faults):
        found = re.fullmatch(r"(?s)((?:[^:]* )?row) (\d+)(: .*)", fault)
        rows[(found[1], found[3]) if found else (fault, "")] += [found[2]] if found else []
    return [
        f"{before}{'s' if len(numbers) > 1 else ''} {phrases.listing(numbers, 8)}{after}" if numbers else before
        for (before, after), numbers in rows.items()
    ]
