import pytest
import shapely
from geodata_kit import SHED, counted, doubts, sides, site_with, write_shapes
from hypothesis import given, settings
from hypothesis import strategies as st

KINDS = {
    "ring": lambda x: [shapely.LineString(shapely.box(x, 50, x + 10, 60).exterior)],
    "twice": lambda x: 2 * KINDS["ring"](x),
    "pieces": lambda x: sides(shapely.box(x, 50, x + 10, 60), 0.01),
    "open": lambda x: sides(shapely.box(x, 50, x + 10, 60))[:3],
    "bow-tie": lambda x: [shapely.LineString([(x, 50), (x + 9, 59), (x + 9, 50), (x, 59), (x, 50)])],
    "far": lambda x: KINDS["ring"](x + 8000),
    "point": lambda x: [shapely.Point(x, 50)],
}


@pytest.mark.parametrize("suffix", ["geojson", "shp", "gpkg", "fgb", "gdb", "kml", "gpx", "dxf", "osm", "pbf"])
@settings(max_examples=12)
@given(kinds=st.lists(st.sampled_from(list(KINDS)), max_size=6), is_fence=st.booleans())
def test_every_feature_is_used_or_counted(tmp_path_factory, suffix, kinds, is_fence):
    folder = tmp_path_factory.mktemp(suffix)
    # These hold one type of shape a layer.
    kinds = [kind for kind in kinds if kind != "point" or suffix not in ("shp", "gdb")]
    shapes = [shapely.LineString(SHED.exterior), *(s for n, kind in enumerate(kinds) for s in KINDS[kind](40 * n))]
    keys = write_shapes(folder, suffix, shapes, {"barrier": "fence"} if is_fence else {"building": "yes"})
    site = site_with(folder, **{"fence" if is_fence else "building": keys})
    total, used, left_out = counted(site)
    assert total == len(shapes) == used + sum(left_out.values())
    assert used >= 1 + sum(kind in ("ring", "twice", "bow-tie") for kind in kinds) + 4 * kinds.count("pieces")
    assert "unaccounted" not in doubts(site)
