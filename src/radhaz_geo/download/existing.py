"""What a site has already: from its user, and from an earlier fetch."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import shapely
from shapely import Geometry

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import printable
from radhaz_geo.download.sources.geopackage import digest
from radhaz_geo.inputs.buildings.outlines import read_outlines
from radhaz_geo.inputs.files.paths import checked_path, local_files
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster.offline_gdal import gdal_offline
from radhaz_geo.inputs.raster.opening import open_raster
from radhaz_geo.inputs.raster.terrain import read_terrain
from radhaz_geo.inputs.sitefile.schema import TerrainTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.inputs.vector.features import Scope
from radhaz_geo.inputs.vector.formats import read_features
from radhaz_geo.zones.ground import Ground

Kind = Literal["terrain", "buildings", "imagery"]
# The terrain says how far the beams stay low, so it comes first.
KINDS: tuple[Kind, ...] = ("terrain", "buildings", "imagery")
_NAMES = {
    "terrain": re.compile(r"terrain-(\d+m|[NS]\d\d-[EW]\d{3})\.tif"),
    "buildings": re.compile(r"buildings\.gpkg"),
    "imagery": re.compile(r"aerial\.tif"),
}


@dataclass
class ExistingData:
    """Of one kind. `stamps` are those of the sound files from an earlier fetch, by name.

    `named` are the files that the site file names where `fetch` puts its own, and `given` the user's others.
    `guarded` are files with such a name that are the user's work.
    """

    stamps: dict[str, Stamp] = field(default_factory=dict)
    named: list[str] = field(default_factory=list)
    given: list[str] = field(default_factory=list)
    guarded: list[str] = field(default_factory=list)

    def area_m(self, around: Surroundings) -> Geometry:
        return shapely.union_all([stamp.area_m(around.located("a file")) for stamp in self.stamps.values()])

    @property
    def lacking(self) -> set[str]:
        return {name for stamp in self.stamps.values() for name in stamp.lacking}


def data_folder(site_file: Path) -> Path:
    """Without the characters that a path in a site file can't have."""
    return site_file.parent / (re.sub(r'[\\:*"]', "_", printable(site_file.stem)).lstrip() + "-data")


def own_names(kind: Kind, written: str, site_file: Path) -> list[str]:
    """Of the files that a path in the site file means, those that have the place and the name of a fetched one."""
    paths = []
    with suppress(InputError):
        paths = [checked_path(written, site_file.parent)]  # a file that is lost is still meant
        paths = local_files(written, site_file.parent)
    folder = data_folder(site_file).resolve()
    return [path.name for path in paths if _NAMES[kind].fullmatch(path.name) and path.parent.resolve() == folder]


def existing_data(kind: Kind, tables: SiteFile, around: Surroundings) -> ExistingData:
    found, folder = ExistingData(), data_folder(tables.path)
    for path in sorted(folder.glob("*")):
        if _NAMES[kind].fullmatch(path.name):
            # One that can't be read is fetched again.
            with suppress(InputError):
                stamp, is_edited = _stamp(kind, path, _aside(around))
                found.stamps |= {path.name: stamp} if stamp else {}
                if is_edited or not stamp:
                    found.guarded.append(path.name)
    written = {
        "terrain": tables.terrain.file if tables.terrain else (),
        "buildings": [table.file for table in tables.buildings],
        "imagery": [tables.imagery.file] if tables.imagery else [],
    }[kind]
    for text in filter(None, written):
        own = [name for name in own_names(kind, text, tables.path) if name in found.stamps or name not in found.guarded]
        found.named += own
        if not own:
            found.given.append(text)
    return found


def _stamp(kind: Kind, path: Path, around: Surroundings) -> tuple[Stamp | None, bool]:
    """And whether the file has been edited since."""
    if kind == "buildings":
        features = read_features(path, (), Scope(lambda _: None, False), around.journal)
        stamp = features.stamp
        return stamp, bool(stamp and stamp.digest != digest(features.shapes, features.properties))
    with gdal_offline(), open_raster(path, None, around) as raster:
        raster.dataset.read()  # fails if it is cut off
        return raster.stamp, False


def _aside(around: Surroundings) -> Surroundings:
    """What reading turns up is for `map` to say."""
    return replace(around, journal=Journal(), ways={}, fetched={}, memory={})


def ground_of(table: TerrainTable | None, around: Surroundings, area_m: Geometry) -> Ground | None:
    """None if the terrain can't be read."""
    try:
        return read_terrain(table, _aside(around), [area_m]).ground if table else Ground()
    except InputError:
        return None


def spanned_m(tables: SiteFile, files: list[str], around: Surroundings) -> Geometry:
    """What the user's own building files cover."""
    extents = []
    for table in tables.buildings:
        if table.file in files and not table.feature:
            with suppress(InputError):
                extents.append(read_outlines(table, _aside(around)).extent)
    return shapely.union_all(extents)
