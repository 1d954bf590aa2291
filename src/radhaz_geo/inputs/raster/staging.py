"""Puts a raster where GDAL can open it and finds nothing else: out of its archive, under a plain name."""

import re
import shutil
import zipfile
from pathlib import Path, PurePosixPath

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.inputs.files.archives import gunzip, members, unpacking
from radhaz_geo.inputs.files.sidecar_files import raster_sidecars
from radhaz_geo.inputs.files.text import read_text
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.raster.formats import driver_of, head_of, unread

_HGT_BYTES = (2 * 1201**2, 2 * 3601**2, 2 * 1801 * 3601)
# A longer ASCII grid goes to GDAL unchecked, which reads only the rows that are needed.
_CHECKED_GRID_BYTES = 50 * caps.MEGABYTE
_GRID_KEY = r"(?i)\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)[ \t]+(\S+)"


def unpacked(path: Path, scratch: Path, journal: Journal) -> Path:
    """The raster in a zip or gzip file, with its sidecars. Any other file is its own."""
    head = head_of(path)
    if path.suffix.lower() in (".hgt", ".kmz") or not head.startswith((b"PK\3\4", b"\x1f\x8b\x08")):
        return path
    (folder := scratch / "unpacked").mkdir()
    with located(path.name), unpacking():
        if head.startswith(b"PK"):
            return _unzipped(path, folder, journal)
        return gunzip(path, folder / re.sub(r" ?\(\d+\)$", "", path.stem), caps.UNPACKED_BYTES)


def _unzipped(path: Path, folder: Path, journal: Journal) -> Path:
    files: list[Path] = []
    folders: dict[PurePosixPath, Path] = {}
    with zipfile.ZipFile(path) as archive:
        for member in members(archive):
            inner = PurePosixPath(member.filename.replace("\\", "/"))
            # Only the last part of a name is the archive's to choose.
            (parent := folders.setdefault(inner.parent, folder / str(len(folders)))).mkdir(exist_ok=True)
            files.append(parent / re.sub(r'[<>:"|?*]|^\.*$', "_", inner.name))
            with archive.open(member) as source, files[-1].open("wb") as stream:
                shutil.copyfileobj(source, stream)
    drivers = {
        file: driver
        for file in files
        if file.suffix.lower() not in (".ovr", ".msk", ".aux", ".rrd")
        and (driver := driver_of(file, raster_sidecars(file).get("header")))
    }
    # Publishers add a thumbnail, which has no world file.
    rasters = [f for f, driver in drivers.items() if driver not in ("PNG", "JPEG") or "world" in raster_sidecars(f)]
    rasters = rasters or list(drivers)
    if not rasters:
        raise unread(max(files, key=lambda file: file.stat().st_size, default=path))
    if len(rasters) > 1:
        names = phrases.listing([file.name for file in rasters], 4)
        raise InputError(f"it holds {len(rasters)} rasters ({names}). Unpack it, and name those that you need.")
    used = {rasters[0], *raster_sidecars(rasters[0]).values()}
    journal.account(path.name, "file", len(files), len(used), {"no part of the raster": len(set(files) - used)})
    return rasters[0]


def staged(path: Path, driver: str, beside: dict[str, Path], scratch: Path, journal: Journal) -> Path:
    """Formats for which GDAL looks at the file's name or its neighbours get a folder of their own."""
    if driver == "SRTMHGT":
        return _linked(path, scratch / _tile_name(path))
    if driver not in ("AAIGrid", "EHdr", "ENVI"):
        return path
    for role, suffix in (("header", ".hdr"), ("prj", ".prj")):
        if role in beside:
            with located(beside[role].name):
                text = read_text(beside[role], caps.MEGABYTE, journal)
            (scratch / f"raster{suffix}").write_text(text.lstrip(), encoding="utf-8")
    if driver == "AAIGrid" and path.stat().st_size <= _CHECKED_GRID_BYTES:
        with located(path.name):
            text = _checked_grid(read_text(path, _CHECKED_GRID_BYTES, journal))
        (scratch / "raster.asc").write_text(text, encoding="ascii")
        return scratch / "raster.asc"
    return _linked(path, scratch / f"raster{path.suffix.lower()}")


def _linked(path: Path, target: Path) -> Path:
    try:
        target.symlink_to(path.absolute())
    except OSError:  # Windows lets few users make links
        shutil.copyfile(path, target)
    return target


def _tile_name(path: Path) -> str:
    """An SRTM tile's place is in its name and nowhere else."""
    corner = re.search(r"(?i)([NS]\d\d)_?([EW]\d\d\d)", path.name)
    if corner is None:
        raise InputError(f"{path.name}: an SRTM tile is placed by its name. Give it back its own, like N40W100.hgt.")
    if path.stat().st_size not in _HGT_BYTES:
        raise InputError(f"{path.name} is not the size of an SRTM tile, so it is cut short. Download it again.")
    return f"{corner[1]}{corner[2]}".upper() + ".hgt"


def _checked_grid(text: str) -> str:
    """GDAL reads a word as 0, and shears a grid that has more numbers than its header says."""
    header, at, key = {}, 0, re.compile(_GRID_KEY)
    text = text.replace(",", ".").replace("−", "-").replace("\xa0", " ")
    while found := key.match(text, at):
        header[found[1].lower()], at = found[2], found.end()
    body = re.sub(r"(?i)-?nan|null", "nan", text[at:]) if re.search("[nN]", text[at:]) else text[at:]
    for name, value in header.items():
        if not re.fullmatch(r"(?i)[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan", value, re.ASCII):
            raise InputError(f"its {name} is {phrases.quoted(value)}, which is no number. Export the grid again.")
    if stray := re.search(r"[^-+.\deEna \t\n]|\.\d*\.", body, re.ASCII):
        line = text.count("\n", 0, at) + body.count("\n", 0, stray.start()) + 1
        raise InputError(f"line {line} holds something other than numbers and spaces. Export the grid again.")
    wanted = round(float(header.get("ncols", 0)) * float(header.get("nrows", 0)), 0)
    if (count := sum(len(line.split()) for line in body.splitlines())) != wanted:
        raise InputError(
            f"it holds {count:,} heights, but ncols and nrows call for {wanted:,.0f}. Download or export it again."
        )
    return "".join(f"{name} {value}\n" for name, value in header.items()) + body.strip() + "\n"
