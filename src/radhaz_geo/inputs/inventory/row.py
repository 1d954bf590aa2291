"""One row of an inventory."""

from dataclasses import dataclass, field
from typing import Any

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values import quantities
from radhaz_geo.site.remarks import Doubt


@dataclass
class Row:
    """One antenna's keys as written, with what was found wrong on the way.

    `doubts` has the whole list's too, so that `batch`, which goes by a site's rows, maps it again when they change.
    """

    number: int
    file: str
    site: str | None = None
    values: dict[str, Any] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    filed_angles: tuple[tuple[float, float], ...] = ()

    @property
    def place(self) -> str:
        return f"{self.file} row {self.number}".strip()

    def doubt(self, code: str, text: str, advice: str) -> None:
        self.doubts.append(Doubt(code, "", text, advice))

    def antenna(self, journal: Journal) -> AntennaTable:
        for fault in self.faults:
            journal.add(self.place, fault)
        for warning in self.warnings:
            journal.warn(self.place, warning)
        for doubt in self.doubts:
            if not doubt.place:
                journal.doubt(doubt._replace(antennas=(self.values["name"],)))
            elif doubt not in journal.doubts:
                journal.doubt(doubt)
        values = dict(self.values)
        overall = values.pop("overall_height", None)
        table = AntennaTable.read(values, self.place, journal).model_copy(update={"filed_angles": self.filed_angles})
        if overall is not None:
            with journal.at(f"{self.place}: overall height"):
                centre_m = quantities.HEIGHT(overall) - (table.diameter or table.height or table.length or 0) / 2
                if centre_m < 0:
                    raise InputError(f"{quoted(overall)} is less than half the dish. Check it, or give mount_height.")
                return table.model_copy(update={"mount_height": centre_m})
            return table.model_copy(update={"faulty": table.faulty | {"mount_height"}})
        return table
