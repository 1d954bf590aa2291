"""A site file's tables, read and converted, before any geodata is opened."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from radhaz_geo import caps
from radhaz_geo.errors import InputError
from radhaz_geo.inputs import schema, toml_text
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.text import read_text
from radhaz_geo.phrases import printable, quoted

_T = TypeVar("_T", bound=schema.Table)
_TABLES = ["site", "antenna", "building", "fence", "terrain", "imagery", "inventory", "filing"]
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


@dataclass(frozen=True)
class SiteFile:
    """`rows` is set for one site out of an inventory, and spells out its rows."""

    path: Path
    site: schema.SiteTable
    antennas: tuple[schema.AntennaTable, ...]
    buildings: tuple[schema.BuildingTable, ...] = ()
    fences: tuple[schema.FenceTable, ...] = ()
    terrain: schema.TerrainTable | None = None
    imagery: schema.ImageryTable | None = None
    inventory: schema.InventoryTable | None = None
    filing: schema.FilingTable | None = None
    rows: str = ""

    @property
    def name(self) -> str:
        return self.site.name or printable(self.path.stem)

    @property
    def anchor(self) -> schema.SiteTable | schema.AntennaTable | None:
        """The table that gives the site's position: [site], or else the first antenna that has one."""
        tables: list[schema.SiteTable | schema.AntennaTable] = [self.site, *self.antennas]
        return next((table for table in tables if table.given("latitude", "longitude")), None)

    def position_of(self, antenna: schema.AntennaTable) -> tuple[float, float] | None:
        """As written: near enough for look angles, without an offset or a change of datum."""
        own = antenna if antenna.latitude is not None else self.anchor
        return (own.latitude, own.longitude) if own and own.latitude is not None and own.longitude is not None else None


def read_site_file(path: Path, journal: Journal) -> SiteFile:
    """The tables, with the inventory's rows among the antennas. Faults in single keys go to the journal."""
    tables = read_tables(path, journal)
    antennas = list(tables.antennas)
    if tables.inventory and not tables.inventory.faulty:
        from radhaz_geo.inputs.inventory import check_columns, read_inventory

        with journal.at("[inventory]"):
            rows = read_inventory(tables.inventory, path.parent, journal)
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


def read_tables(path: Path, journal: Journal) -> SiteFile:
    """Only what stands in the file itself."""
    written: dict[str, Any] = {}
    with journal.at():
        if path.suffix.lower() in TABLE_SUFFIXES and path.suffix != ".txt":
            raise InputError("this is a table, not a site file. Give it to `batch`, or name it under [inventory].")
        written = toml_text.parse(read_text(path, caps.SITE_FILE_BYTES, journal))
    journal.check_in(path)
    groups: dict[str, list[dict[str, Any]]] = {name: [] for name in _TABLES}
    for name, value in written.items():
        entries = value if isinstance(value, list) else [value]
        if not all(isinstance(entry, dict) for entry in entries):
            journal.add("", f"{quoted(name)} stands outside any table. Put it under [site] or [[antenna]].")
        elif schema.key_of(name) not in groups:
            journal.add("", schema.unknown_key(name, _TABLES))
        else:
            groups[schema.key_of(name)] += entries

    def one(name: str, kind: type[_T]) -> _T | None:
        if len(groups[name]) > 1:
            journal.add(f"[{name}]", "this table is given more than once. Keep one.")
        return kind.read(groups[name][0], f"[{name}]", journal) if groups[name] else None

    def each(name: str, kind: type[_T]) -> tuple[_T, ...]:
        return tuple(kind.read(entry, _place(name, n, entry), journal) for n, entry in enumerate(groups[name], 1))

    groups["inventory"] = [_defaults_gathered(entry) for entry in groups["inventory"]]
    return SiteFile(
        path,
        one("site", schema.SiteTable) or schema.SiteTable(place="[site]"),
        each("antenna", schema.AntennaTable),
        each("building", schema.BuildingTable),
        each("fence", schema.FenceTable),
        one("terrain", schema.TerrainTable),
        one("imagery", schema.ImageryTable),
        one("inventory", schema.InventoryTable),
        one("filing", schema.FilingTable),
    )


def _place(kind: str, number: int, entry: dict[str, Any]) -> str:
    name = next((value for key, value in entry.items() if schema.key_of(key) == "name"), None)
    return f"{kind} {quoted(name)}" if name else f"{kind} {number}"


def _defaults_gathered(entry: dict[str, Any]) -> dict[str, Any]:
    """An antenna key straight under [inventory] is a default too."""
    loose = {key: value for key, value in entry.items() if schema.key_of(key) in schema.AntennaTable.known_keys()}
    rest = {schema.key_of(key): value for key, value in entry.items() if key not in loose}
    defaults = rest.get("defaults", {})
    return rest | {"defaults": loose | defaults} if isinstance(defaults, dict) else rest
