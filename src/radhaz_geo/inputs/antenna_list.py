"""A site's tables, with the rows of its inventory among the antennas."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from radhaz_geo.basics import caps, phrases
from radhaz_geo.inputs.inventory.rows import check_columns, read_inventory
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile import schema
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved, read_tables, tables_of_mapping


def read_site_file(source: Path | Unsaved | Mapping[str, Any], journal: Journal) -> SiteFile:
    """The tables, with the inventory's rows among the antennas. Faults in single keys go to the journal."""
    tables = read_tables(source, journal) if isinstance(source, Path | Unsaved) else tables_of_mapping(source, journal)
    return with_inventory(tables, journal)


def with_inventory(tables: SiteFile, journal: Journal) -> SiteFile:
    antennas = list(tables.antennas)
    if tables.inventory and not tables.inventory.faulty:
        with journal.at("[inventory]"):
            rows = read_inventory(tables.inventory, tables.path.parent, journal)
            check_columns(rows, placed=False)
            antennas += [row.antenna(journal) for row in rows]
    return with_antennas(tables, antennas, journal)


def with_antennas(tables: SiteFile, antennas: list[schema.AntennaTable], journal: Journal) -> SiteFile:
    """The antennas, each at one place and under a name of its own."""
    if not antennas and not journal.found:
        journal.add("", "there is no antenna. Add an [[antenna]] table; `radhaz-geo init` writes an example.")
    if (count := sum(len(antenna.offsets or [None]) for antenna in antennas)) > caps.ANTENNAS:
        journal.add("", f"{count:,} antennas are over the limit of {caps.ANTENNAS:,}. Split the site.")
        journal.check_in(tables.path)
    named: dict[str, schema.AntennaTable] = {}
    each = [one for number, antenna in enumerate(antennas, 1) for one in _one_by_one(antenna, number, journal)]
    for number, antenna in enumerate(each, 1):
        name = antenna.name or ""
        if name in named:
            journal.add(antenna.place, "another antenna has the same name. Give each its own.")
            name = f"{name} ({number})"
        named[name] = antenna.model_copy(update={"name": name})
    _tell_of_exclusives(list(named.values()), journal)
    return replace(tables, antennas=tuple(named.values()))


def _one_by_one(antenna: schema.AntennaTable, number: int, journal: Journal) -> list[schema.AntennaTable]:
    name = antenna.name or f"Antenna {number}"
    if not antenna.offsets:
        return [antenna.model_copy(update={"name": name})]
    if antenna.given("offset"):
        journal.add(antenna.place, "offset and offsets are both given. Keep offsets, with a position for each antenna.")
    if antenna.given("quantity") and antenna.quantity < len(antenna.offsets):
        journal.warn(antenna.place, f"quantity is {antenna.quantity}, but all {len(antenna.offsets)} offsets count.")
    unplaced = max(antenna.quantity - len(antenna.offsets), 0)
    return [
        antenna.model_copy(
            update={
                "name": f"{name} {n}" if antenna.name else f"{name}.{n}",
                "family": name,
                "offset": offset,
                "quantity": 1 + unplaced if n == 1 else 1,
            }
        )
        for n, offset in enumerate(antenna.offsets, 1)
    ]


def _tell_of_exclusives(antennas: list[schema.AntennaTable], journal: Journal) -> None:
    for label in dict.fromkeys(antenna.exclusive for antenna in antennas if antenna.exclusive):
        group = [antenna for antenna in antennas if antenna.exclusive == label]
        place = f"exclusive = {phrases.quoted(label)}"
        if len(group) > 1:
            names = phrases.antennas([antenna.name or "" for antenna in group], 12)
            text = f"{names} never transmit together, so at each point only the strongest counts."
            journal.read_as(place, text, "radio")
            journal.state(text)
        elif group[0].quantity == 1:
            journal.warn(place, "only one antenna has this label, so it does nothing. Check its spelling.")
        if len({antenna.family for antenna in group} - {None}) > 1:
            journal.warn(
                place,
                f"only one of all these {len(group)} transmits at a time. If each position has several bands, give "
                "each position a label of its own.",
            )
