"""Builds small invented sites and runs the commands on them."""

import json
import re
from pathlib import Path

import numpy as np
import rasterio
import shapely
from pyproj import Transformer
from typer.testing import CliRunner

from radhaz_geo import InputError, load_site
from radhaz_geo.cli.app import app

ROOT = Path(__file__).parents[2]
LATITUDE, LONGITUDE = 40.0, -100.0
DISH = {"name": "ES-1", "diameter": 2.4, "frequency": "14.25 GHz", "power": 100, "gain": 48.9}
AIM = {"azimuth": 0, "elevation": 20, "mount_height": 2.7}
NASTY = "a`b${x}</script>{{7*7}}"


def _value(value):
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {_value(v)}" for k, v in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def table(header, keys):
    return header + "\n" + "".join(f"{key} = {_value(value)}\n" for key, value in keys.items() if value is not None)


def write_site(folder, antennas=({},), buildings=(), fences=(), site=None, file="site.toml", platforms=(), **tables):
    """Each antenna's keys go over those of a 2.4 m, 100 W dish; None removes one."""
    text = table("[site]", {"name": "Invented", "latitude": LATITUDE, "longitude": LONGITUDE} | (site or {}))
    text += "".join(table("[[antenna]]", DISH | AIM | {"name": f"ES-{n}"} | keys) for n, keys in enumerate(antennas, 1))
    text += "".join(table("[[building]]", keys) for keys in buildings)
    text += "".join(table("[[platform]]", keys) for keys in platforms)
    text += "".join(table("[[fence]]", keys) for keys in fences)
    text += "".join(table(f"[{name}]", keys) for name, keys in tables.items())
    path = Path(folder) / file
    path.write_text(text, encoding="utf-8")
    return path


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def run(*arguments, code=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def printed_json(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def refusal(path):
    try:
        load_site(path)
    except InputError as error:
        return str(error)
    raise AssertionError("the site was accepted")


def local_crs(latitude=LATITUDE, longitude=LONGITUDE):
    return f"+proj=aeqd +lat_0={latitude} +lon_0={longitude} +datum=WGS84"


def reproject(shape, source, target):
    way = Transformer.from_crs(source, target, always_xy=True)
    return shapely.transform(shape, lambda points: np.column_stack(way.transform(*points.T.tolist())))


def to_degrees(shape):
    return reproject(shape, local_crs(), "EPSG:4326")


def read_features(path, crs=None, **wanted):
    """(shape in site metres, properties) of the features that match."""
    features = json.loads(Path(path).read_text(encoding="utf-8"))["features"]
    features = [f for f in features if all(f["properties"].get(key) == value for key, value in wanted.items())]
    shapes = (
        reproject([shapely.geometry.shape(f["geometry"]) for f in features], "EPSG:4326", crs or local_crs())
        if features
        else []
    )
    return [(shape, feature["properties"]) for shape, feature in zip(shapes, features, strict=True)]


def area_of(path, **wanted):
    return shapely.union_all([shape for shape, _ in read_features(path, **wanted)])


def mapped(path, *flags, command="map"):
    """The output folder."""
    out = path.parent / "out"
    run(command, path, "--out", out, *flags)
    return out


def write_geojson(path, features):
    """From (shape in site metres, properties)."""
    rows = [
        {"type": "Feature", "properties": p, "geometry": shapely.geometry.mapping(to_degrees(s))} for s, p in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    return path


def write_raster(path, values, west, north, cell, crs=None, **profile):
    bands = np.asarray(values).reshape(-1, *np.shape(values)[-2:])
    profile = {
        "driver": "GTiff",
        "crs": crs or local_crs(),
        "transform": rasterio.Affine(cell, 0, west, 0, -cell, north),
    } | profile
    with rasterio.open(
        path, "w", count=len(bands), height=bands.shape[1], width=bands.shape[2], dtype=bands.dtype, **profile
    ) as raster:
        raster.write(bands)
    return path


def write_terrain(folder, height, half=400, cell=4, **profile):
    """From a function of east and north. Gives the [terrain] table."""
    steps = np.arange(-half, half, cell) + cell / 2
    east, north = np.meshgrid(steps, -steps)
    write_raster(folder / "dem.tif", (height(east, north) + 0 * east).astype("float32"), -half, half, cell, **profile)
    return {"file": "dem.tif", "unit": "m"}


def codes(assessment):
    return [finding.code for finding in assessment.findings]


def unverified(assessment):
    """The codes of the findings that keep it from passing unchecked."""
    return [finding.code for finding in assessment.findings if finding.severity == "unverified"]


def doubted(site):
    """The codes of all that its readers doubt, whether it matters or not. The edges of the data always are."""
    codes = [doubt.code for doubt in site.doubts if doubt.code not in ("terrain-gap", "beyond-fetched-area")]
    return codes + [
        b.heights.code for b in site.buildings if b.heights and not b.lacks_height and not b.heights.is_of_slope
    ]


def metres(text, after):
    """The length that follows these words."""
    return float(re.search(rf"{after} ([\d.,]+) m", text)[1].replace(",", ""))


def message(assessment, code):
    return next(finding.message for finding in assessment.findings if finding.code == code)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


NO_ANGLES = {"azimuth": None, "elevation": None}
