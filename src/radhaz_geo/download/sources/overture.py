"""Overture's buildings, their parts and its other structures, from the few row groups that hold the area."""

import io
import re
from typing import Any

import numpy as np
import pyarrow.parquet as pq
import shapely
from shapely import Geometry

from radhaz_geo.basics.phrases import printable, quoted
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.ranges import Stretches
from radhaz_geo.download.net.services import OVERTURE
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.footprints import Footprint, Found, positive
from radhaz_geo.download.sources.overture_index import INFRASTRUCTURE, LAND_USE, files_for
from radhaz_geo.inputs.heights.origins import is_measured, overture_origin
from radhaz_geo.inputs.vector.features import Properties
from radhaz_geo.inputs.vector.osm.tags import is_deck, tags_of_overture
from radhaz_geo.inputs.vector.parquet import DAMAGE, row_group_boxes, rows_of

_CATALOGUE, _BUCKET = OVERTURE.hosts
_COLUMNS = re.compile(
    r"id|geometry|names\.primary|sources\..*\.(property|dataset|provider)|building_id|has_parts|is_underground|"
    r"height|min_height|roof_height|roof_shape|num_floors|min_floor"
)
_STRUCTURE_COLUMNS = re.compile(r"id|geometry|names\.primary|subtype|class|level|height")
_MAGIC = b"PAR1"
_TAIL_BYTES = 16_384


def overture_buildings(web: Web, area: Area) -> Found:
    web.doing(f"Asking {OVERTURE.name} for its latest release")
    release = web.get_json(f"https://{_CATALOGUE}/catalog.json", lambda catalogue: catalogue["latest"])
    if not isinstance(release, str) or not re.fullmatch(r"[0-9][\w.-]{0,40}", release, re.ASCII):
        raise Failure(f"its catalog names the release {quoted(release)}, which is not a release's name")
    by_kind = files_for(web, release, area)
    paths = [(path, kind in (INFRASTRUCTURE, LAND_USE)) for kind, own in by_kind.items() for path in own]
    found: list[Footprint] = []
    for number, (path, is_of_structures) in enumerate(paths, 1):
        web.doing(f"Reading {OVERTURE.name}, file {number} of {len(paths)}")
        file = Stretches(web, f"https://{_BUCKET}/{path}", _TAIL_BYTES, _MAGIC)
        try:
            if is_of_structures:
                rows = _rows(file, area, _STRUCTURE_COLUMNS, "subtype")
                found += filter(None, (_structure(shape, row) for shape, row in rows))
            else:
                found += [_footprint(shape, row) for shape, row in _rows(file, area, _COLUMNS, "height")]
        except (*DAMAGE, shapely.errors.ShapelyError):
            raise Failure("one of its files is damaged, or in a form that this version doesn't know") from None
    return Found(
        found, OVERTURE.source(release), INFRASTRUCTURE in by_kind, {INFRASTRUCTURE, LAND_USE} <= by_kind.keys()
    )


def _rows(file: Stretches, area: Area, wanted: re.Pattern[str], needed: str) -> list[tuple[Geometry, Properties]]:
    """Those near the area, with the `wanted` columns. The file must have the column `needed`."""
    file.seek(-8, io.SEEK_END)
    start = file.size_bytes - 8 - int.from_bytes(file.read(4), "little")
    file.load([(start, file.size_bytes)])
    file.seek(start)
    metadata = pq.read_metadata(io.BytesIO(_MAGIC + file.read()))
    paths = [metadata.schema.column(index).path for index in range(metadata.num_columns)]
    leaves = {index: path for index, path in enumerate(paths) if wanted.fullmatch(path)}
    if not {"id", "geometry", needed} <= set(paths):
        raise LookupError("a column has been renamed")
    groups = [
        index
        for index, box in enumerate(row_group_boxes(metadata))
        if box is None or area.on_the_map.intersects(shapely.multipoints([box[:2], box[2:]]).envelope)
    ]
    file.load(_span(metadata.row_group(group).column(leaf)) for group in groups for leaf in leaves)
    reader = pq.ParquetFile(file, metadata=metadata, pre_buffer=False)
    found: list[tuple[Geometry, Properties]] = []
    for group in groups:
        table = reader.read_row_group(group, columns=list(leaves.values()), use_threads=False)
        shapes = shapely.from_wkb(table["geometry"].to_pylist(), on_invalid="fix")
        if shapely.is_missing(shapes).any():
            raise ValueError("a building has no shape")
        near = np.flatnonzero(shapely.intersects(area.on_the_map, shapely.envelope(shapes)))
        found += zip(shapes[near], rows_of(table, near), strict=True)
    return found


def _span(chunk: Any) -> tuple[int, int]:
    start = min(chunk.data_page_offset, chunk.dictionary_page_offset or chunk.data_page_offset)
    return start, start + chunk.total_compressed_size


def _structure(shape_deg: Geometry, row: Properties) -> Footprint | None:
    """Return a bridge, tower, tank, stadium or cable car, and None for anything else. A tower may be a point."""
    tags = tags_of_overture(str(row["subtype"]), str(row.get("class")))
    if not tags or (is_deck(tags) and not shape_deg.length):
        return None
    return Footprint(
        shape_deg,
        str(row["id"]),
        OVERTURE.name,
        name=(row.get("names") or {}).get("primary"),
        height_m=positive(row.get("height")),
        subtype=str(row["subtype"]),
        level=positive(row.get("level")),
        man_made=tags.get("man_made"),
        leisure=tags.get("leisure"),
        aerialway=tags.get("aerialway"),
    )


def _footprint(shape_deg: Geometry, row: Properties) -> Footprint:
    height_m, origin = positive(row["height"]), overture_origin(row.get("sources"))
    return Footprint(
        shape_deg,
        str(row["id"]),
        OVERTURE.name,
        name=(row.get("names") or {}).get("primary"),
        height_m=height_m,
        is_estimated=bool(height_m) and not is_measured(origin),
        height_source=(printable(origin) or "not known") if height_m else None,
        building_id=row.get("building_id"),
        has_parts=bool(row.get("has_parts")),
        is_underground=bool(row.get("is_underground")),
        min_height_m=positive(row.get("min_height")),
        roof_height_m=positive(row.get("roof_height")),
        roof_shape=row.get("roof_shape"),
        num_floors=positive(row.get("num_floors")),
        min_floor=positive(row.get("min_floor")),
    )
