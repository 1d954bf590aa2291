"""What the files beside a raster say of it. GDAL is not shown them, since it follows links in them."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from affine import Affine

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.inputs.files.text import read_text
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.remarks import Doubt

_MOST_BYTES = 50 * caps.MEGABYTE


@dataclass
class BandNotes:
    nodata: float | None = None
    scale: float | None = None
    offset: float | None = None
    unit: str = ""


@dataclass
class Sidecars:
    """`systems` are coordinate systems, the likeliest first. `words` describe the data. `broken` names files.

    `disagreements` say where they contradict the raster or each other.
    """

    transform: Affine | None = None
    systems: list[str] = field(default_factory=list)
    unit: str = ""
    bands: dict[int, BandNotes] = field(default_factory=lambda: defaultdict(BandNotes))
    words: list[str] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)
    disagreements: list[str] = field(default_factory=list)


def read_sidecars(beside: dict[str, Path], journal: Journal) -> Sidecars:
    notes = Sidecars()
    for role, read in (("prj", _projection), ("header", _header), ("aux", _aux_xml)):
        if role in beside:
            try:
                read(read_text(beside[role], _MOST_BYTES, journal).strip(), notes)
            except (ValueError, TypeError, ElementTree.ParseError):
                notes.broken.append(beside[role].name)
    return notes


def broken_doubt(name: str) -> Doubt:
    text = "this file cannot be read, and it may mark voids in the terrain or give its unit."
    return Doubt("terrain-void", name, text, "Export the terrain again, and name the new copy in file.")


def _projection(text: str, notes: Sidecars) -> None:
    """ArcInfo's old form is a list of keywords, which GDAL reads beside a grid."""
    if found := re.search(r"(?im)^\s*zunits\s+(\S+)", text):
        notes.unit = found[1]
    if text and not re.match(r"(?i)projection\s", text):
        notes.systems.append(text)


def _header(text: str, notes: Sidecars) -> None:
    keys = {key.lower(): value for key, value in re.findall(r"(?m)^\s*(\w+)[ \t=]+(\S+)\s*$", text)}
    notes.unit = keys.get("zunits") or keys.get("z_units") or notes.unit
    band = notes.bands[1]
    band.scale = _number(keys.get("scale") or keys.get("scale_factor"))
    band.offset = _number(keys.get("offset") or keys.get("add_offset"))
    band.nodata = _number(keys.get("nodata") or keys.get("nodata_value"))


def _number(text: str | None) -> float | None:
    return float(text.replace(",", ".")) if text and text.strip() else None


def _aux_xml(text: str, notes: Sidecars) -> None:
    if "<!ENTITY" in text:
        raise ValueError(text)
    root = ElementTree.fromstring(re.sub(r"^<\?xml[^>]*>", "", text))
    for element in root.findall("PAMRasterBand"):
        band = notes.bands[int(element.get("band", "1"))]
        for name, tag in (("nodata", "NoDataValue"), ("scale", "Scale"), ("offset", "Offset")):
            if (value := _number(element.findtext(tag))) is not None:
                setattr(band, name, value)
        band.unit = (element.findtext("UnitType") or "").strip()
    notes.words += [element.text or "" for tag in ("Description", "MDI") for element in root.iter(tag)]
    if system := (root.findtext("SRS") or root.findtext(".//SpatialReference/WKT") or "").strip():
        notes.systems.append(system)
    if numbers := root.findtext("GeoTransform"):
        notes.transform = Affine.from_gdal(*map(float, numbers.split(",")))
    elif (points := root.find("GCPList")) is not None:
        notes.systems += [system] if (system := points.get("Projection", "")) else []
        notes.transform = _fitted([[float(p.attrib.get(k, "")) for k in ("Pixel", "Line", "X", "Y")] for p in points])


def _fitted(rows: list[list[float]]) -> Affine | None:
    """From control points, if a flat map fits them to within two pixels."""
    points = np.array(rows).reshape(-1, 4)
    terms = np.column_stack([points[:, :2], np.ones(len(points))])
    fit, _, rank, _ = np.linalg.lstsq(terms, points[:, 2:], rcond=None)
    transform = Affine(*fit.T.ravel().tolist())
    fits = rank == 3 and np.abs(terms @ fit - points[:, 2:]).max() <= 2 * math.sqrt(abs(transform.determinant))
    return transform if fits else None


def world_file(file: Path, journal: Journal) -> Affine:
    """Its position is the centre of the first pixel."""
    with located(file.name):
        text = read_text(file, 10_000, journal).replace(",", ".").replace("−", "-")
        try:
            a, d, b, e, x, y = map(float, text.split())
        except ValueError:
            raise InputError("a world file holds six numbers, one on each line. Export the raster again.") from None
    return Affine(a, b, x - (a + b) / 2, d, e, y - (d + e) / 2)
