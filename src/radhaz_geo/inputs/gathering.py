"""A site's tables, with the rows of its inventory among the antennas."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from radhaz_geo.basics import caps
from radhaz_geo.inputs.inventory.rows import check_columns, read_inventory
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile import schema
from radhaz_geo.inputs.sitefile.tables import SiteFile, read_tables, tables_of_mapping


def read_site_file(source: Path | Mapping[str, Any], journal: Journal) -> SiteFile:
    """The tables, with the inventory's rows among the antennas. Faults in single keys go to the journal."""
    tables = read_tables(source, journal) if isinstance(source, Path) else tables_of_mapping(source, journal)
    antennas = list(tables.antennas)
    if tables.inventory and not tables.inventory.faulty:
        with journal.at("[inventory]"):
            rows = read_inventory(tables.inventory, tables.path.parent, journal)
            check_columns(rows, placed=False)
            antennas += [row.antenna(journal) for row in rows]
    return with_antennas(tables, antennas, journal)


def with_antennas(tables: SiteFile, antennas: list[schema.AntennaTable], journal: Journal) -> SiteFile:
    """The antennas, each under a name of its own."""
    if not antennas and not journal.found:
        journal.add("", "there is no antenna. Add an [[antenna]] table; `radhaz-geo init` writes an example.")
    if len(antennas) > caps.ANTENNAS:
        journal.add("", f"{len(antennas):,} antennas are over the limit of {caps.ANTENNAS:,}. Split the site.")
        journal.check_in(tables.path)
    named: dict[str, schema.AntennaTable] = {}
    for number, antenna in enumerate(antennas, 1):
        name = antenna.name or f"Antenna {number}"
        if name in named:
            journal.add(antenna.place, "another antenna has the same name. Give each its own.")
            name = f"{name} ({number})"
        named[name] = antenna.model_copy(update={"name": name})
    return replace(tables, antennas=tuple(named.values()))
