"""Shapefile, GeoPackage, FlatGeobuf and File Geodatabase, through GDAL."""

import re
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError
from shapely import Geometry

from radhaz_geo.basics import caps
from radhaz_geo.basics.arrays import Shapes
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.geodata.offline import OFFLINE_GDAL
from radhaz_geo.inputs.geodata.stamp import read_stamp
from radhaz_geo.inputs.vector import solids
from radhaz_geo.inputs.vector.features import (
    FAR,
    OTHER_LAYERS,
    Box,
    Detail,
    Features,
    Properties,
    Scope,
    check_size,
    choose_layers,
)
from radhaz_geo.inputs.vector.shapefile import CUT_OFF, count_records

# Above this, only the features near the site are read.
MOST_READ_WHOLE = 20_000
_BUILDING_LIKE = re.compile(r"build|bldg|struct|tower|tank|silo|footprint", re.IGNORECASE)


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
            source, layer=layer, bbox=box, return_fids=True, datetime_as_string=True, **options, **more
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
    # Only databases count from 1.
    numbers = (ids + (not source.lower().endswith((".gpkg", ".gdb")))).tolist()
    return features_of(wkb, properties, meta["crs"], numbers)


def features_of(wkb: Any, properties: list[Properties], crs: str | None, numbers: list[int]) -> Features:
    shapes = shapes_of(wkb)
    flat, is_3d = shapes.copy(), shapely.has_z(shapes)
    flat[is_3d] = shapely.force_2d(shapes[is_3d])
    features = Features(list(flat), properties, crs, numbers)
    for index in np.flatnonzero(is_3d & (shapely.get_type_id(shapes) > 5)).tolist():
        if rise := solids.rise_of(faces := solids.faces_of(shapes[index])):
            features.shapes[index], features.details[index] = solids.footprint(faces), Detail(rise=rise)
    return features


def shapes_of(wkb: Any) -> Shapes:
    def relabelled(data: bytes) -> Geometry | None:
        with suppress(struct.error, IndexError, RecursionError, NotImplementedError):
            return shapely.from_wkb(solids.plain_wkb(data), on_invalid="fix")
        return None

    shapes = shapely.from_wkb(wkb, on_invalid="fix")
    for index in np.flatnonzero(shapely.is_missing(shapes)).tolist():
        shapes[index] = relabelled(wkb[index]) if wkb[index] else None
    return shapes


def _layer(path: Path, layer: str, scope: Scope) -> Features:
    source = str(path.absolute())
    info = pyogrio.read_info(source, layer=layer, force_feature_count=True, force_total_bounds=True)
    given = info["features"]
    box = scope.box(info["crs"]) if given > MOST_READ_WHOLE else None
    features = _read(source, layer, box, max_features=min(given, caps.FILE_FEATURES) + 1)
    features.given, features.extent = given, info["total_bounds"]
    if stamp := read_stamp(info["layer_metadata"]):
        features.stamp, features.extent = stamp, stamp.area_deg.bounds if not given else features.extent
    empty: list[int] = []
    if path.suffix.lower() == ".shp":
        features.given, features.left_out["deleted"], empty, features.incomplete = count_records(path)
        # A newer GDAL refuses this itself, and an older one gives the record no shape.
        if CUT_OFF in features.incomplete and sum(shape is None for shape in features.shapes) > len(empty):
            raise InputError(f"it can't be read ({CUT_OFF}). Download or export it again.")
    elif box and (column := info["geometry_name"]):
        unplaced = pyogrio.raw.read(source, layer=layer, columns=[], where=f'"{column}" IS NULL', return_fids=True)
        empty = (unplaced[1] - 1).tolist()
    if box:
        # No box holds a record without a shape.
        for number in sorted({number + 1 for number in empty}.difference(features.numbers)):
            features.add(None, {}, number=number)
        features.left_out[FAR] = features.given - features.left_out.total() - len(features.shapes)
    return features


def _take_in(features: Features, other: Features, unread: str = "") -> None:
    for index, (shape, row, number) in enumerate(zip(other.shapes, other.properties, other.numbers, strict=True)):
        detail = Detail(unread) if unread else other.detail(index)
        features.add(shape if other.crs == features.crs else None, row, detail, number)
    features.given += other.given
    features.left_out += other.left_out


def read_layers(path: Path, layers: tuple[str, ...], scope: Scope) -> Features:
    source = str(path.absolute())
    with _guarded():
        listed = [(name, kind) for name, kind in pyogrio.list_layers(source).tolist() if kind]
        with_areas = [name for name, kind in listed if not re.search("Point|Line", kind)]
        chosen = choose_layers(with_areas, [name for name, _ in listed], layers)
        parts = [_layer(path, layer, scope) for layer in chosen]
        if not parts:
            raise InputError("it has no layer with shapes. Check that it is the right file.")
        if len({part.crs for part in parts}) > 1:
            raise InputError("the chosen layers have different coordinate systems. Give each layer a table of its own.")
        features, extents = parts[0], [part.extent for part in parts if part.extent is not None]
        for part in parts[1:]:
            _take_in(features, part)
        for layer in (name for name, _ in listed if name not in chosen):
            # A layer that we passed over, and not the user, has to be answered for.
            if not layers and _BUILDING_LIKE.search(layer):
                _take_in(features, _layer(path, layer, scope), f'in the layer "{layer}", which was not chosen')
                continue
            with suppress(DataLayerError, DataSourceError):  # it is of no use to us anyway
                number = max(pyogrio.read_info(source, layer=layer)["features"], 0)
                features.given += number
                features.left_out[OTHER_LAYERS] += number
    features.extent = None
    if len(extents) == len(parts):
        features.extent = (*np.min(extents, axis=0)[:2].tolist(), *np.max(extents, axis=0)[2:].tolist())
    return features
