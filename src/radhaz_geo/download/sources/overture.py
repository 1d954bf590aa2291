"""Overture's buildings and their parts, from the few row groups that hold the area."""

import io
import re
from typing import Any

import numpy as np
import pyarrow.parquet as pq
import shapely

from radhaz_geo.basics.phrases import quoted
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.ranges import Stretches
from radhaz_geo.download.net.services import OVERTURE
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.footprints import Footprint, positive
from radhaz_geo.inputs.geodata.structures.heights.columns import height_is_modelled
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.geodata.vector.parquet import DAMAGE, row_group_boxes, rows_of
from radhaz_geo.site.remarks import DataSource

_CATALOGUE, _BUCKET = OVERTURE.hosts
_COLUMNS = re.compile(
    r"id|geometry|names\.primary|sources\..*\.(property|dataset)|building_id|has_parts|is_underground|"
    r"height|min_height|roof_height|num_floors|min_floor"
)
_MAGIC = b"PAR1"
_TAIL_BYTES = 16_384


def overture_buildings(web: Web, area: Area) -> tuple[list[Footprint], DataSource]:
    web.doing(f"Asking {OVERTURE.name} for its latest release")
    release = web.get_json(f"https://{_CATALOGUE}/catalog.json", lambda catalogue: catalogue["latest"])
    if not isinstance(release, str) or not re.fullmatch(r"[0-9][\w.-]{0,40}", release, re.ASCII):
        raise Failure(f"its catalogue names the release {quoted(release)}, which is not a release's name")
    paths = web.get_json(f"https://{_CATALOGUE}/{release}/manifest.geojson", lambda manifest: _paths(manifest, area))
    found: list[Footprint] = []
    for number, path in enumerate(paths, 1):
        web.doing(f"Reading {OVERTURE.name}, file {number} of {len(paths)}")
        try:
            found += _read(Stretches(web, f"https://{_BUCKET}/{path}", _TAIL_BYTES, _MAGIC), area)
        except (*DAMAGE, shapely.errors.ShapelyError):
            raise Failure("one of its files is damaged, or in a form that this version doesn't know") from None
    return found, OVERTURE.source(release)


def _paths(manifest: Any, area: Area) -> list[str]:
    files = [file for file in manifest["features"] if file["properties"]["ovt_type"] in ("building", "building_part")]
    if not any(file["properties"]["ovt_type"] == "building" for file in files):
        raise Failure("its latest release lists no files of buildings")
    paths = [file["properties"]["rel_path"] for file in files if _may_hold(file, area)]
    for path in paths:
        if not re.fullmatch(r"(\w[\w.=%-]*/)*\w[\w.=%-]*", path, re.ASCII):
            raise Failure(f"its list of files names {quoted(path)}, which is not a path on its own server")
    return list(dict.fromkeys(paths))


def _may_hold(file: Any, area: Area) -> bool:
    """Older releases give a file's extent only as its geometry."""
    if not (file.get("bbox") or file.get("geometry")):
        return True
    box = np.array(file.get("bbox") or file["geometry"]["coordinates"], dtype=float)
    corners = box.reshape(2, -1)[:, :2] if box.ndim == 1 else box.reshape(-1, box.shape[-1])[:, :2]
    is_odd = not np.isfinite(corners).all() or (box.ndim == 1 and corners[0, 0] > corners[1, 0])
    return bool(is_odd or area.on_the_map.intersects(shapely.multipoints(corners).envelope))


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
    return Footprint(
        shape_deg,
        str(row["id"]),
        OVERTURE.name,
        name=(row.get("names") or {}).get("primary"),
        height_m=positive(row["height"]),
        is_estimated=bool(positive(row["height"])) and height_is_modelled(row.get("sources")),
        building_id=row.get("building_id"),
        has_parts=bool(row.get("has_parts")),
        is_underground=bool(row.get("is_underground")),
        min_height_m=positive(row.get("min_height")),
        roof_height_m=positive(row.get("roof_height")),
        num_floors=positive(row.get("num_floors")),
        min_floor=positive(row.get("min_floor")),
    )
