"""Shapefile, GeoPackage, FlatGeobuf and OpenStreetMap files, through GDAL."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.geodata.offline import OFFLINE_GDAL
from radhaz_geo.inputs.geodata.vector.features import Features, Properties, check_size, choose_layers

Box = tuple[float, float, float, float]
# Gives the box worth reading, for the file's declared coordinate system.
Near = Callable[[str | None], Box | None]
_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')


@contextmanager
def _guarded() -> Iterator[None]:
    before = {name: pyogrio.get_gdal_config_option(name) for name in OFFLINE_GDAL}
    pyogrio.set_gdal_config_options(OFFLINE_GDAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (DataSourceError, DataLayerError, UnicodeError) as error:
        raise InputError(f"it can't be read ({error}). Download or export it again.") from None
    finally:
        pyogrio.set_gdal_config_options(before)


def _read(source: str, layer: str, box: Box | None, **options: Any) -> Features:
    def attempt(**more: Any) -> Any:
        return pyogrio.raw.read(
            source, layer=layer, bbox=box, force_2d=True, return_fids=True, datetime_as_string=True, **options, **more
        )

    try:
        meta, ids, wkb, columns = attempt()
    except UnicodeError:
        meta, ids, wkb, columns = attempt(encoding="cp1252")  # a Shapefile whose .cpg is wrong
    if wkb is None:
        raise InputError(f'layer "{layer}" is a table without shapes. Choose the layer with the outlines.')
    check_size(len(wkb))
    rows = zip(*(column.tolist() for column in columns), strict=True) if len(columns) else [()] * len(wkb)
    properties = [dict(zip(meta["fields"].tolist(), row, strict=True)) for row in rows]
    # Only a GeoPackage counts from 1.
    numbers = (ids + (not source.startswith("GPKG:") and not source.lower().endswith(".gpkg"))).tolist()
    return Features(list(shapely.from_wkb(wkb, on_invalid="fix")), properties, meta["crs"], numbers)


def _joined(parts: list[Features]) -> Features:
    if len({part.crs for part in parts}) > 1:
        raise InputError("the chosen layers have different coordinate systems. Give each layer a table of its own.")
    for part in parts[1:]:
        parts[0].shapes += part.shapes
        parts[0].properties += part.properties
        parts[0].numbers += part.numbers
    return parts[0]


def read_layers(path: Path, layers: tuple[str, ...], near: Near) -> Features:
    source = str(path.absolute())
    with _guarded():
        listed = pyogrio.list_layers(source).tolist()
        with_areas = [name for name, kind in listed if kind and not re.search("Point|Line", kind)]
        parts, extents = [], []
        for layer in choose_layers(with_areas, [name for name, kind in listed if kind], layers):
            info = pyogrio.read_info(source, layer=layer, force_total_bounds=True)
            is_large = not 0 <= info["features"] <= 20_000
            box = near(info["crs"]) if is_large else None
            most = min(info["features"], caps.FILE_FEATURES) if info["features"] >= 0 else caps.FILE_FEATURES
            parts.append(_read(source, layer, box, max_features=most + 1))
            extents.append(info["total_bounds"])
    if not parts:
        raise InputError("it has no layer with shapes. Check that it is the right file.")
    features = _joined(parts)
    if all(extent is not None for extent in extents):
        features.extent = (*np.min(extents, axis=0)[:2].tolist(), *np.max(extents, axis=0)[2:].tolist())
    return features


def read_osm(path: Path, near: Near) -> Features:
    """Ways and areas with all their tags. Building parts and fences arrive as lines."""
    source = str(path.absolute())
    with _guarded():
        for box in (near("EPSG:4326"), None):
            features = _joined([_read(source, layer, box) for layer in ("multipolygons", "lines")])
            if features.shapes:
                break
    features.properties = list(map(_tags, features.properties))
    features.numbers = [int(tags.get("osm_way_id") or tags.get("osm_id") or 0) for tags in features.properties]
    features.is_osm = True
    return features


def _tags(columns: Properties) -> Properties:
    tags = {key: value for key, value in columns.items() if value is not None}
    other = _TAG.findall(tags.pop("other_tags", ""))
    return tags | {key: re.sub(r"\\(.)", r"\1", value) for key, value in other}
