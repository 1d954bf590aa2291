"""Overture's buildings and their parts, from the few row groups that hold the area."""

import io
import re
from typing import Any

import numpy as np
import pyarrow.parquet as pq
import shapely

from radhaz_geo.basics.phrases import printable, quoted
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.ranges import Stretches
from radhaz_geo.download.net.services import OVERTURE
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.footprints import Footprint, positive
from radhaz_geo.download.sources.overture_index import files_for
from radhaz_geo.inputs.geodata.structures.heights.origins import is_measured, overture_origin
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.geodata.vector.parquet import DAMAGE, row_group_boxes, rows_of
from radhaz_geo.site.remarks import DataSource

_CATALOGUE, _BUCKET = OVERTURE.hosts
_COLUMNS = re.compile(
    r"id|geometry|names\.primary|sources\..*\.(property|dataset|provider)|building_id|has_parts|is_underground|"
    r"height|min_height|roof_height|roof_shape|num_floors|min_floor"
)
_MAGIC = b"PAR1"
_TAIL_BYTES = 16_384


def overture_buildings(web: Web, area: Area) -> tuple[list[Footprint], DataSource]:
    web.doing(f"Asking {OVERTURE.name} for its latest release")
    release = web.get_json(f"https://{_CATALOGUE}/catalog.json", lambda catalogue: catalogue["latest"])
    if not isinstance(release, str) or not re.fullmatch(r"[0-9][\w.-]{0,40}", release, re.ASCII):
        raise Failure(f"its catalogue names the release {quoted(release)}, which is not a release's name")
    paths = files_for(web, release, area)
    found: list[Footprint] = []
    for number, path in enumerate(paths, 1):
        web.doing(f"Reading {OVERTURE.name}, file {number} of {len(paths)}")
        try:
            found += _read(Stretches(web, f"https://{_BUCKET}/{path}", _TAIL_BYTES, _MAGIC), area)
        except (*DAMAGE, shapely.errors.ShapelyError):
            raise Failure("one of its files is damaged, or in a form that this version doesn't know") from None
    return found, OVERTURE.source(release)


def _read(file: Stretches, area: Area) -> list[Footprint]:
    file.seek(-8, io.SEEK_END)
    start = file.size_bytes - 8 - int.from_bytes(file.read(4), "little")
    file.load([(start, file.size_bytes)])
    file.seek(start)
    metadata = pq.read_metadata(io.BytesIO(_MAGIC + file.read()))
    paths = [metadata.schema.column(index).path for index in range(metadata.num_columns)]
    leaves = {index: path for index, path in enumerate(paths) if _COLUMNS.fullmatch(path)}
    if not {"id", "geometry", "height"} <= set(paths):
        raise LookupError("a column has been renamed")
    groups = [
        index
        for index, box in enumerate(row_group_boxes(metadata))
        if box is None or area.on_the_map.intersects(shapely.multipoints([box[:2], box[2:]]).envelope)
    ]
    file.load(_span(metadata.row_group(group).column(leaf)) for group in groups for leaf in leaves)
    reader = pq.ParquetFile(file, metadata=metadata, pre_buffer=False)
    found: list[Footprint] = []
    for group in groups:
        table = reader.read_row_group(group, columns=list(leaves.values()), use_threads=False)
        shapes = shapely.from_wkb(table["geometry"].to_pylist(), on_invalid="fix")
        if shapely.is_missing(shapes).any():
            raise ValueError("a building has no shape")
        near = np.flatnonzero(shapely.intersects(area.on_the_map, shapely.envelope(shapes)))
        found += map(_footprint, shapes[near], rows_of(table, near))
    return found


def _span(chunk: Any) -> tuple[int, int]:
    start = min(chunk.data_page_offset, chunk.dictionary_page_offset or chunk.data_page_offset)
    return start, start + chunk.total_compressed_size


def _footprint(shape_deg: shapely.Geometry, row: Properties) -> Footprint:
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
