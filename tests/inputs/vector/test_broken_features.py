"""A broken feature beside a sound one ends in a result or a message, and never hides the sound one."""

import contextlib

import pytest
from geodata_kit import TOWER, site_with, write_shapes
from shapely import LineString, Point, Polygon

from radhaz_geo import InputError, assess

A, B, C = (60, 0), (70, 0), (80, 0)
BROKEN = {
    "one point twice": LineString([A, A]),
    "one point four times": LineString([A] * 4),
    "there and back": LineString([A, B, A]),
    "a ring in a line": LineString([A, B, C, A]),
    "a spike": LineString([A, B, (70, 9), B, A]),
    "a bow tie": LineString([A, (70, 9), B, (60, 9), A]),
    "a hair": LineString([A, (60.001, 0), (60, 0.001), A]),
    "a point": Point(A),
    "a polygon of one point": Polygon([A] * 4),
    "a flat polygon": Polygon([A, B, C]),
}
TAGS = [{"building": "yes"}, {"man_made": "bridge"}, {"highway": "path", "bridge": "yes"}, {"leisure": "stadium"}]
FORMATS = [(suffix, None) for suffix in ("geojson", "gpkg", "kml", "dxf", "gpx")]
FORMATS += [(suffix, tags | {"barrier": "fence"}) for suffix in ("osm", "pbf") for tags in TAGS]


@pytest.mark.parametrize(("suffix", "tags"), FORMATS)
@pytest.mark.parametrize("kind", BROKEN)
def test_no_traceback(tmp_path, suffix, tags, kind):
    keys = write_shapes(tmp_path, suffix, [BROKEN[kind], LineString(TOWER.exterior)], tags)
    for found in (
        site_with(tmp_path, keys).footprints,
        [own.enclosure for own in site_with(tmp_path, None, keys).fences],
    ):
        assert any(area.intersects(TOWER.exterior) for area in found)
    keys = write_shapes(tmp_path, suffix, [BROKEN[kind]], tags)
    for tables in ((keys, None), (None, keys)):
        with contextlib.suppress(InputError):
            site = site_with(tmp_path, *tables)
            assert suffix != "osm" or assess(site).verdict == "exceeds"
