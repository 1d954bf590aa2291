"""The fetched buildings as a GeoPackage."""

import hashlib
import io
import warnings
from collections.abc import Sequence

import numpy as np
import pyogrio.raw
import shapely
from shapely import Geometry

from radhaz_geo.basics.phrases import printable
from radhaz_geo.basics.shapes import as_array
from radhaz_geo.download.sources.footprints import Footprint
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.heights.origins import ORIGIN_FIELD, OVERTURE_FIELD, USA_STRUCTURES_FIELD
from radhaz_geo.inputs.vector.features import Properties

_TEXTS = {
    "id": "id",
    "building_id": "building_id",
    "source": "source",
    ORIGIN_FIELD: "height_source",
    "roof_shape": "roof_shape",
    "subtype": "subtype",
    "man_made": "man_made",
    "leisure": "leisure",
    "aerialway": "aerialway",
}
_NUMBERS = {
    OVERTURE_FIELD: "height_m",
    USA_STRUCTURES_FIELD: "structure_height_m",
    "min_height": "min_height_m",
    "roof_height": "roof_height_m",
    "num_floors": "num_floors",
    "min_floor": "min_floor",
    "level": "level",
}
_FLAGS = {"height_estimated": "is_estimated", "has_parts": "has_parts", "is_underground": "is_underground"}


def to_geopackage(footprints: list[Footprint], stamp: Stamp) -> bytes:
    columns = {"name": np.array(_names(footprints), dtype=object)} | {
        field: np.array([getattr(footprint, member) for footprint in footprints], dtype=kind)
        for fields, kind in ((_TEXTS, object), (_NUMBERS, float), (_FLAGS, bool))
        for field, member in fields.items()
    }
    shapes = shapely.force_2d(as_array([footprint.shape_deg for footprint in footprints]))
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*(c.tolist() for c in columns.values()), strict=True)]
    are_areas = np.isin(shapely.get_type_id(shapes), (3, 6)).all()
    content = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # that a file in memory has no suffix
        pyogrio.raw.write(
            content,
            shapely.to_wkb(shapes),
            list(columns.values()),
            list(columns),
            layer="buildings",
            driver="GPKG",
            geometry_type="MultiPolygon" if are_areas else "Unknown",
            promote_to_multi=bool(are_areas),
            crs="EPSG:4326",
            layer_metadata=stamp._replace(digest=digest(shapes.tolist(), rows)).to_tags(),
        )
    return content.getvalue()


def digest(shapes: Sequence[Geometry | None], rows: list[Properties]) -> str:
    """The same after the file is read back, unless it has been edited."""
    values = [[value if value == value else None for value in row.values()] for row in rows]
    return hashlib.sha256(shapely.get_coordinates(as_array(shapes)).tobytes() + ascii(values).encode()).hexdigest()


def _names(footprints: list[Footprint]) -> list[str]:
    """From the id where there is none, and not from the row: `mounted_on` must mean the same after the next fetch."""
    given = {own.id: printable(str(own.name)) for own in footprints if own.name}

    def made_up(own: Footprint) -> str:
        mark = hashlib.sha256((own.building_id or own.id).encode(errors="replace")).hexdigest()[:6].upper()
        kind = own.man_made or own.leisure or own.aerialway or "building"
        return f"{kind.replace('_', ' ').capitalize()} {mark}"

    return [given.get(own.id) or given.get(own.building_id or own.id) or made_up(own) for own in footprints]
