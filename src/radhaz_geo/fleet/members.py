"""Finds the sites of a batch: site files, folders of them, and the rows of inventories."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antenna_list import read_site_file, with_antennas
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.inventory.rows import Row, check_columns, read_inventory
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.inputs.sitefile.schema import InventoryTable, SiteTable
from radhaz_geo.inputs.sitefile.tables import TABLE_SUFFIXES, SiteFile, read_tables
from radhaz_geo.inputs.values import coordinates

# Rows without a site name are one site if they are this close, so that their beams are summed.
SAME_SITE_M = 200.0
_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\d")


@dataclass(frozen=True)
class Member:
    """One site of a batch: a site file, or some `rows` of an inventory with the `tables` that they share.

    `neighbours` are the sites whose beams may add to its own. `is_crowded` if there are too many of them to add.
    """

    name: str
    path: Path
    folder: str = ""
    tables: SiteFile | None = None
    rows: tuple[Row, ...] = ()
    journal: Journal | None = None
    faults: tuple[str, ...] = ()
    neighbours: tuple["Member", ...] = ()
    is_crowded: bool = False
    overrides: Overrides = field(default_factory=Overrides)

    @property
    def source(self) -> str:
        numbers = phrases.listing([str(row.number) for row in self.rows], 12)
        return phrases.printable(f"{self.path} row {numbers}" if self.rows else str(self.path))

    @property
    def lists(self) -> list[Path]:
        """The files that it was found in."""
        inventory = self.tables and self.tables.inventory and self.tables.inventory.file
        return [self.path, local_file(inventory, self.path.parent)] if inventory else [self.path]

    def read(self) -> tuple[SiteFile, Journal]:
        journal = Journal()
        if self.faults:
            raise InputError(*self.faults)
        if self.tables is None or self.journal is None:
            return self.overrides.apply(read_site_file(self.path, journal)), journal
        journal.take_in(self.journal)
        tables = replace(
            self.tables, site=self.tables.site.model_copy(update={"name": self.name}), rows=repr(self.rows)
        )
        antennas = [row.antenna(journal) for row in self.rows]
        return self.overrides.apply(with_antennas(tables, antennas, journal)), journal


def find_members(paths: list[Path], flags: InventoryTable, overrides: Overrides, notes: Journal) -> list[Member]:
    """`notes` gets how each inventory was read. A path that can't be read becomes a member with faults."""
    files: dict[Path, Path] = {}
    for path in paths:
        inside = _site_files(path) if path.is_dir() else [path]
        if not inside:
            raise InputError(f"{path} holds no site files (*.toml). Name an inventory by its own file.")
        for file in inside:
            files.setdefault(file.resolve(), file)
    if (flags.columns or flags.defaults or flags.sheet) and not any(f.suffix.lower() in TABLE_SUFFIXES for f in files):
        raise InputError(
            "--set, --column and --sheet go with a CSV or XLSX inventory. Site files are read as they are."
        )
    members: list[Member] = []
    for file in files.values():
        try:
            members += _members(file, flags, notes)
        except InputError as error:
            members.append(Member(phrases.printable(file.stem), file, faults=error.faults))
    return _with_folders([replace(member, overrides=overrides) for member in members])


def _site_files(folder: Path) -> list[Path]:
    return sorted(
        file
        for file in folder.rglob("*")
        if file.suffix.lower() == ".toml"
        and file.name != "pyproject.toml"
        and not (file.name == "fence.toml" and file.with_name("fence.json").exists())
        and not any(part.startswith(".") for part in file.relative_to(folder).parts)
    )


def _members(path: Path, flags: InventoryTable, notes: Journal) -> list[Member]:
    journal = Journal()
    if path.suffix.lower() in TABLE_SUFFIXES:
        tables = SiteFile(
            path, SiteTable(place="[site]"), (), inventory=flags.model_copy(update={"file": f"./{path.name}"})
        )
    else:
        tables = read_tables(path, journal)
        # A site file with an inventory and no position of its own stands for all the inventory's sites.
        if not tables.inventory or tables.anchor or tables.antennas or journal.found:
            return [Member(tables.name, path)]
    assert tables.inventory is not None
    rows = read_inventory(tables.inventory, path.parent, journal)
    notes.take_in(journal)
    check_columns(rows, placed=True)
    for row in rows if path.suffix.lower() in TABLE_SUFFIXES else ():
        row.file = ""  # every message starts with it already
    groups = list(_sites(rows))
    if len(groups) > 1 and any(table.offsets for table in tables.all_shapes):
        journal.read_as("", "the site file's offsets are laid around the first antenna of every site.")
    if any(rows[0].site is None and len(rows) > 1 for rows in groups):
        journal.read_as("", f"rows within {SAME_SITE_M:g} m of each other are one site.")
    return [Member(_name(rows), path, "", tables, tuple(rows), journal) for rows in groups]


def _name(rows: list[Row]) -> str:
    return phrases.printable(next((row.site for row in rows if row.site), rows[0].values["name"]))


def point_m(latitude_deg: float, longitude_deg: float) -> tuple[float, float, float]:
    """From the centre of a round earth, which will do for telling near from far."""
    lat, lon = math.radians(latitude_deg), math.radians(longitude_deg)
    return 6.371e6 * math.cos(lat) * math.cos(lon), 6.371e6 * math.cos(lat) * math.sin(lon), 6.371e6 * math.sin(lat)


def _point_m(row: Row) -> tuple[float, float, float] | None:
    with suppress(InputError):
        latitude, longitude = row.values.get("latitude", ""), row.values.get("longitude", "")
        return point_m(coordinates.latitude_deg(latitude), coordinates.longitude_deg(longitude))
    return None


def _sites(rows: list[Row]) -> Iterator[list[Row]]:
    """Rows with one site name belong together. So do rows without one that are chained by short distances."""
    parent = list(range(len(rows)))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = parent[parent[index]]
            index = parent[index]
        return index

    named: dict[str, int] = {}
    cells: dict[tuple[int, ...], dict[tuple[float, float, float], int]] = defaultdict(dict)
    for index, row in enumerate(rows):
        if row.site:
            parent[index] = named.setdefault(row.site.casefold(), index)
        if (point := _point_m(row)) is None:
            continue
        x, y, z = (int(value // SAME_SITE_M) for value in point)
        for cell in ((x + i, y + j, z + k) for i in (-1, 0, 1) for j in (-1, 0, 1) for k in (-1, 0, 1)):
            for other_point, other in list(cells.get(cell, {}).items())[:50]:
                if math.dist(point, other_point) > SAME_SITE_M or root(index) == root(other):
                    continue
                if not (row.site and rows[other].site):
                    first, second = sorted((root(index), root(other)))
                    parent[second] = first
        cells[x, y, z].setdefault(point, index)
    groups = defaultdict(list)
    for index, row in enumerate(rows):
        groups[root(index)].append(row)
    yield from groups.values()


def _with_folders(members: list[Member]) -> list[Member]:
    """A plain name for each. Those that would collide, even only by case, are told apart by where they come from."""

    def plain(member: Member) -> str:
        text = unicodedata.normalize("NFKD", member.name if member.rows else member.path.stem)
        slug = re.sub(r"[^A-Za-z0-9_]+", "-", text.encode("ascii", "ignore").decode()).strip("-")[:60] or "site"
        return f"{slug}-site" if _DEVICE.fullmatch(slug) else slug

    slugs = list(map(plain, members))
    uses: dict[str, int] = defaultdict(int)
    for slug in slugs:
        uses[slug.lower()] += 1
    # No plain name has two hyphens together.
    return [
        replace(m, folder=slug if uses[slug.lower()] == 1 else f"{slug}--{sha256(m.source.encode()).hexdigest()[:10]}")
        for m, slug in zip(members, slugs, strict=True)
    ]
