"""GeoParquet. pyarrow gets an open file and never a name, which it would fetch if it were an address."""

import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from radhaz_geo.basics.arrays import Ints
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.vector.features import FAR, Box, Features, Properties, Scope, check_size
from radhaz_geo.inputs.vector.gdal import MOST_READ_WHOLE, features_of, shapes_of

# What pyarrow raises for a damaged file, and what malformed metadata leads to.
DAMAGE = (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError)
_SIDES = ("xmin", "ymin", "xmax", "ymax")
_RESAVE = "Open it in QGIS or ArcGIS and save the outlines as GeoPackage."


def row_group_boxes(metadata: Any, column: str = "bbox") -> list[Box | None]:
    """From the statistics of the column of boxes. None for a group that may hold anything."""
    paths = [metadata.schema.column(index).path for index in range(metadata.num_columns)]
    leaves = [paths.index(path) for side in _SIDES if (path := f"{column}.{side}") in paths]
    boxes: list[Box | None] = []
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        found = [group.column(leaf).statistics for leaf in leaves]
        is_known = len(found) == 4 and all(own is not None and own.has_min_max and not own.null_count for own in found)
        boxes.append((found[0].min, found[1].min, found[2].max, found[3].max) if is_known else None)
    return boxes


def rows_of(table: Any, indices: Ints) -> list[Properties]:
    """As plain values, without times and blobs, which say nothing of a height."""
    table = table.take(indices)
    columns = {}
    for field, column in zip(table.schema, table.columns, strict=True):
        if not (pa.types.is_temporal(field.type) or "binary" in str(field.type) or "timestamp" in str(field.type)):
            plain = column.cast(pa.float64()) if pa.types.is_decimal(field.type) else column
            with warnings.catch_warnings(action="ignore"):  # of a key that a map repeats
                columns[field.name] = plain.to_pylist(maps_as_pydicts="lossy")
    return [{name: values[row] for name, values in columns.items()} for row in range(table.num_rows)]


def read_parquet(path: Path, scope: Scope) -> Features:
    with path.open("rb") as stream:
        try:
            return _read(pq.ParquetFile(stream, pre_buffer=False), scope)
        except InputError:
            raise
        except (*DAMAGE, CRSError):
            raise InputError("it is Parquet, but cut off or damaged. Download or export it again.") from None


def _described(file: Any) -> tuple[str, dict[str, Any]]:
    """The column of shapes, and what the file says of it."""
    if said := (file.metadata.metadata or {}).get(b"geo"):
        geo = json.loads(said)
        name, about = geo["primary_column"], geo["columns"][geo["primary_column"]]
    elif "geometry" in file.schema_arrow.names:
        name, about = "geometry", {"crs": None}
    else:
        raise InputError("it is a Parquet table without shapes. Check that it is the right file.")
    if str(encoding := about.get("encoding", "WKB")).upper() != "WKB":
        raise InputError(f"its shapes are stored as {quoted(encoding)}, and only WKB is read. {_RESAVE}")
    return name, about


def _read(file: Any, scope: Scope) -> Features:
    name, about = _described(file)
    crs = about.get("crs", "EPSG:4326")
    crs = CRS.from_json_dict(crs).to_wkt() if isinstance(crs, dict) else crs and str(crs)
    given, covering = file.metadata.num_rows, about.get("covering", {}).get("bbox", {}).get("xmin", ["bbox"])[0]
    near = shapely.box(*box) if given > MOST_READ_WHOLE and (box := scope.box(crs)) else None
    wanted = [column for column in file.schema_arrow.names if column != covering]
    wkb: list[bytes | None] = []
    rows, numbers, spans, start = [], [], [], 1
    for index, span in enumerate(row_group_boxes(file.metadata, covering)):
        if near and span and not near.intersects(shapely.box(*span)):
            spans.append(span)
            start += file.metadata.row_group(index).num_rows
            continue
        for batch in file.iter_batches(row_groups=[index], columns=wanted, use_threads=False):
            stored = np.array(batch.column(name).to_pylist(), dtype=object)
            shapes = shapely.envelope(shapes_of(stored))
            is_placed = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
            spans += [shapely.total_bounds(shapes)] if is_placed.any() else []
            kept = np.flatnonzero(~is_placed | (shapely.intersects(shapes, near) if near else True))
            check_size(len(wkb) + len(kept))
            wkb += stored[kept].tolist()
            rows += rows_of(batch, kept)
            numbers += (start + kept).tolist()
            start += batch.num_rows
    features = features_of(np.array(wkb, dtype=object), rows, crs, numbers)
    features.given, features.left_out[FAR] = given, start - 1 - len(wkb)
    if spans:
        features.extent = (*np.min(spans, axis=0)[:2].tolist(), *np.max(spans, axis=0)[2:].tolist())
    return features
