"""A site file's tables, read and converted, before any geodata is opened."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.phrases import listing, printable, quoted
from radhaz_geo.inputs.files.text import decode, read_bytes
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile import key_values, mapping, schema, toml_text

_T = TypeVar("_T", bound=schema.SiteFileTable)
REPEATED = ("antenna", "building", "platform", "fence")
_TABLES = ["site", *REPEATED, "terrain", "imagery", "plan", "inventory", "filing"]
_HEIGHTS = {
    "antenna": ("mount_height", "rim_height"),
    "building": ("height", "default_height"),
    "platform": ("height", "default_height"),
}
_MAPPING = Path("site mapping")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods", ".xls")


class Unsaved(NamedTuple):
    """A site file as it would be at `path`."""

    path: Path
    content: bytes


@dataclass(frozen=True)
class SiteFile:
    """`rows` is set for one site out of an inventory, and spells out its rows.

    `spelled_out` is set for tables that came as a mapping. `path` is then only a label, in the current folder.
    `overridden` spells out what flags have changed in [site]. `unsaved` stands in for the file's content.
    """

    path: Path
    site: schema.SiteTable
    antennas: tuple[schema.AntennaTable, ...]
    buildings: tuple[schema.BuildingTable, ...] = ()
    fences: tuple[schema.FenceTable, ...] = ()
    terrain: schema.TerrainTable | None = None
    imagery: schema.ImageryTable | None = None
    inventory: schema.InventoryTable | None = None
    filing: schema.FilingTable | None = None
    platforms: tuple[schema.PlatformTable, ...] = ()
    plan: schema.PlanTable | None = None
    rows: str = ""
    spelled_out: str = ""
    overridden: str = ""
    unsaved: bytes | None = None

    @property
    def name(self) -> str:
        return self.site.name or printable(self.path.stem)

    @property
    def shapes(self) -> dict[str, tuple[schema.ShapeTable, ...]]:
        """The tables that have an outline, by their name in the site file."""
        return {"building": self.buildings, "platform": self.platforms, "fence": self.fences}

    @property
    def all_shapes(self) -> list[schema.ShapeTable]:
        return [table for tables in self.shapes.values() for table in tables]

    @property
    def anchor(self) -> schema.SiteTable | schema.AntennaTable | None:
        """The table that gives the site's position: [site], or else the first antenna that has one."""
        tables: list[schema.SiteTable | schema.AntennaTable] = [self.site, *self.antennas]
        return next((table for table in tables if table.given("latitude", "longitude")), None)

    def position_of(self, antenna: schema.AntennaTable) -> tuple[float, float] | None:
        """As written: near enough for look angles, without an offset or a change of datum."""
        own = antenna if antenna.latitude is not None else self.anchor
        return (own.latitude, own.longitude) if own and own.latitude is not None and own.longitude is not None else None


def tables_of_mapping(given: Mapping[str, Any], journal: Journal) -> SiteFile:
    with located(str(_MAPPING)):
        written = mapping.plain(given)
    return replace(_tables(written, _MAPPING, journal), spelled_out=repr(written))


def read_tables(source: Path | Unsaved, journal: Journal) -> SiteFile:
    """Only what stands in the file itself."""
    path, unsaved = (source, None) if isinstance(source, Path) else source
    written: dict[str, Any] = {}
    with journal.at():
        if path.suffix.lower() in TABLE_SUFFIXES and path.suffix != ".txt":
            raise InputError("this is a table, not a site file. Give it to `batch`, or name it under [inventory].")
        written = toml_text.parse(decode(unsaved or read_bytes(path, caps.SITE_FILE_BYTES), path.name, journal))
    journal.check_in(path)
    return replace(_tables(written, path, journal), unsaved=unsaved)


def _tables(written: dict[str, Any], path: Path, journal: Journal) -> SiteFile:
    groups: dict[str, list[dict[str, Any]]] = {name: [] for name in _TABLES}
    for name, value in written.items():
        entries = value if isinstance(value, list) else [value]
        if not all(isinstance(entry, dict) for entry in entries):
            journal.add("", f"{quoted(name)} stands outside any table. Put it under [site] or [[antenna]].")
        elif key_values.key_of(name) not in groups:
            journal.add("", key_values.unknown_key(name, _TABLES))
        else:
            groups[key_values.key_of(name)] += entries

    def one(name: str, kind: type[_T]) -> _T | None:
        if len(groups[name]) > 1:
            journal.add(f"[{name}]", "this table is given more than once. Keep one.")
        return kind.read(groups[name][0], f"[{name}]", journal) if groups[name] else None

    def each(name: str, kind: type[_T]) -> tuple[_T, ...]:
        return tuple(kind.read(entry, _place(name, n, entry), journal) for n, entry in enumerate(groups[name], 1))

    groups["inventory"] = [_defaults_gathered(entry) for entry in groups["inventory"]]
    tables = SiteFile(
        path,
        one("site", schema.SiteTable) or schema.SiteTable(place="[site]"),
        each("antenna", schema.AntennaTable),
        each("building", schema.BuildingTable),
        each("fence", schema.FenceTable),
        one("terrain", schema.TerrainTable),
        one("imagery", schema.ImageryTable),
        one("inventory", schema.InventoryTable),
        one("filing", schema.FilingTable),
        each("platform", schema.PlatformTable),
        one("plan", schema.PlanTable),
    )
    if tables.site.units == "ft":
        _warn_of_bare_heights(groups, journal)
    return tables


def _warn_of_bare_heights(groups: dict[str, list[dict[str, Any]]], journal: Journal) -> None:
    """`units` is only for what is shown, which someone who thinks in feet can't be expected to know."""
    bare = [
        f"{key} = {value} in {_place(kind, number, entry)}"
        for kind, keys in _HEIGHTS.items()
        for number, entry in enumerate(groups[kind], 1)
        for key, value in entry.items()
        if key_values.key_of(key) in keys and re.fullmatch(r"([][\d.,\s–-]|to)+", str(value)) and value
    ]
    if bare:
        text = f'a height with no unit is in meters, even with units = "ft": {listing(bare, 3)}. Add "ft" or "m".'
        journal.warn("[site]", text)


def _place(kind: str, number: int, entry: dict[str, Any]) -> str:
    name = next((value for key, value in entry.items() if key_values.key_of(key) == "name"), None)
    return f"{kind} {quoted(name)}" if name else f"{kind} {number}"


def _defaults_gathered(entry: dict[str, Any]) -> dict[str, Any]:
    """An antenna key straight under [inventory] is a default too."""
    loose = {key: value for key, value in entry.items() if key_values.key_of(key) in schema.AntennaTable.known_keys()}
    rest = {key_values.key_of(key): value for key, value in entry.items() if key not in loose}
    defaults = rest.get("defaults", {})
    return rest | {"defaults": loose | defaults} if isinstance(defaults, dict) else rest
