"""Changes from the command line. Each acts as if the site file had been edited."""

from dataclasses import dataclass, replace
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.inputs.antennas.pointing import Position, satellite_window
from radhaz_geo.inputs.antennas.power import gains_from_eirp_dbi
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.sitefile.tables import SiteFile


@dataclass(frozen=True)
class WhatIf:
    power: str | None = None
    azimuth: str | None = None
    elevation: str | None = None
    mount_height: str | None = None
    antenna: str | None = None

    @property
    def _changes(self) -> dict[str, str]:
        return {key: value for key, value in vars(self).items() if value is not None and key != "antenna"}

    def describe(self) -> str | None:
        if not self._changes:
            return None
        flags = ", ".join(f"--{key.replace('_', '-')} {phrases.printable(text)}" for key, text in self._changes.items())
        return f"{flags} for {f'antenna {phrases.quoted(self.antenna)}' if self.antenna else 'every antenna'}"

    def apply(self, tables: SiteFile) -> SiteFile:
        faults = Faults()
        read = {
            key: getattr(AntennaTable.read({key: text}, f"--{key.replace('_', '-')}", faults), key)
            for key, text in self._changes.items()
        }
        names = [antenna.name or "" for antenna in tables.antennas]
        if self.antenna is not None and self.antenna not in (*names, *(antenna.family for antenna in tables.antennas)):
            known = phrases.listing([phrases.quoted(name) for name in names], 12)
            faults.add("--antenna", f"{tables.path} has no antenna {phrases.quoted(self.antenna)}. It has {known}.")
        if self.antenna is not None and not read:
            faults.add("--antenna", "it only says which antenna to change. Add a change, such as --power 50W.")
        faults.check()
        changed = []
        for table in tables.antennas:
            # A third party's antenna changes only where it is named.
            is_meant = self.antenna in (table.name, table.family) if self.antenna else not table.third_party
            with faults.at(f"{tables.path}: {table.place}"):
                changed.append(_edited(table, read, tables.position_of(table)) if is_meant else table)
        faults.check()
        return replace(tables, antennas=tuple(changed))


def _edited(table: AntennaTable, changes: dict[str, Any], position_deg: Position | None) -> AntennaTable:
    update = dict(changes)
    if "power" in changes:
        if table.gain is None and table.efficiency is None and gains_from_eirp_dbi(table):
            # The gain comes from the EIRP, which must change with the power.
            eirp_w = (table.stated_eirp_w or 0) * changes["power"] / table.power
            update |= {"eirp": eirp_w, "erp": None}
        else:
            update |= {"eirp": None, "erp": None}
    if "mount_height" in changes:
        update["rim_height"] = None
    azimuth, elevation = changes.get("azimuth"), changes.get("elevation")
    if azimuth and elevation:
        update |= {"satellite": None, "arc": None, "min_elevation": None}
    elif table.arc and azimuth:
        raise InputError("--azimuth alone can't turn an arc. Give --elevation with it.")
    elif table.arc and elevation:
        update |= {"min_elevation": max(min(elevation), 0), "elevation": None, "azimuth": None, "satellite": None}
    elif azimuth or elevation:
        if table.satellite is not None and position_deg and not (table.azimuth and table.elevation):
            look = satellite_window(table.satellite, position_deg).lowest
            update = {"azimuth": look[:1], "elevation": look[1:]} | update
        update["satellite"] = None
        if elevation and len(elevation) == 1 and len(table.elevation or ()) == 2:
            update["elevation"] = (elevation[0], max(*elevation, *(table.elevation or ())))
    return table.model_copy(update=update)
