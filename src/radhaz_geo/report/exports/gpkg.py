"""A GeoPackage with a layer for each kind of feature."""

import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from radhaz_geo.basics.errors import InputError
from radhaz_geo.report.data.features import fence_features, site_features
from radhaz_geo.report.data.geojson import to_wgs84
from radhaz_geo.review.fencing.review import FenceReview

# Numbers have their unit in their name.
_NUMBERS = ("_m", "_m2", "_deg", "_s", "_mw_cm2", "_percent", "_db", "_dbi", "_w", "_mhz", "efficiency")


def _column(name: str, values: list[Any]) -> Any:
    """A column that is empty here still gets the type that it has elsewhere."""
    kinds = {type(value) for value in values}
    if kinds in ({bool}, {int}):
        return np.array(values)
    return np.array(values, dtype=float if name.endswith(_NUMBERS) or kinds & {int, float} else object)


def geopackage(review: FenceReview) -> bytes:
    site = review.assessment.site
    layers = defaultdict(list)
    for feature in (*site_features(review.assessment), *fence_features(review, with_height_limits=False)):
        layers[feature.properties["kind"]].append(feature)
    metadata = {"fingerprint": site.fingerprint, "verdict": review.assessment.verdict, "what_if": site.what_if or ""}
    metadata |= {"message": review.assessment.message, "method": site.method}
    try:
        with tempfile.TemporaryDirectory(prefix="radhaz-geo-") as folder:
            path = Path(folder) / "zones.gpkg"
            for kind, features in layers.items():
                shapes = to_wgs84(site, [feature.shape for feature in features])
                names = list(dict.fromkeys(name for feature in features for name in feature.properties))
                types = {("Point", "MultiLineString", "MultiPolygon")[d] for d in shapely.get_dimensions(shapes)}
                geometry_type = types.pop() if len(types) == 1 else "Unknown"
                pyogrio.raw.write(
                    str(path),
                    shapely.to_wkb(shapes),
                    [_column(name, [feature.properties.get(name) for feature in features]) for name in names],
                    names,
                    layer=kind,
                    driver="GPKG",
                    geometry_type=geometry_type,
                    crs="EPSG:4326",
                    promote_to_multi=geometry_type.startswith("Multi"),
                    dataset_metadata=metadata,
                    dataset_options={"VERSION": "1.3"},
                )
            return path.read_bytes()
    except (DataSourceError, DataLayerError, OSError) as error:
        raise InputError(f"zones.gpkg can't be made in the temporary folder ({error}). Free some disk space.") from None
