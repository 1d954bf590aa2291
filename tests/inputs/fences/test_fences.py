import pytest
import shapely
from geodata_kit import SHED, YARD, corners, doubts, kml_shape, sides, site_with, write_kml, write_shapes
from kit import box, unverified
from shapely import LineString

from radhaz_geo import assess

FENCE = {"barrier": "fence"}
RING = LineString(YARD.exterior)
MARKS = [LineString([(4, 11), (6, 13)]), LineString([(4, 13), (6, 11)]), LineString([(30, 0), (45, 0)])]
OPEN = LineString([(-12, 9), (-12, 12), (30, 12), (30, -12), (-12, -12), (-12, 0)])
DRAWN = {
    "pieces": sides(YARD),
    "gaps": sides(YARD, 0.1),
    "overshoots": [shapely.affinity.scale(side, 1.05, 1.05) for side in sides(YARD)],
    "twice": sides(YARD) + [side.reverse() for side in sides(YARD)],
    "two-faces": [RING, LineString(YARD.buffer(0.2, join_style="mitre").exterior)],
    "marks": [RING, *MARKS],
    "all": sides(YARD, 0.003) + sides(YARD)[:1] + MARKS,
}


@pytest.mark.parametrize("suffix", ["geojson", "shp", "gpkg", "kml", "dxf", "osm", "pbf"])
@pytest.mark.parametrize("kind", DRAWN)
def test_however_it_is_drawn_it_is_one_enclosure(tmp_path, suffix, kind):
    site = site_with(tmp_path, fence=write_shapes(tmp_path, suffix, DRAWN[kind], FENCE))
    [fence] = site.fences
    assert fence.enclosure.hausdorff_distance(YARD) < 0.03
    assert doubts(site) == []


def test_an_annex_leaves_no_hairline(tmp_path):
    annex = LineString([(30, -5), (40, -5), (40, 5), (30, 5)])
    fences = site_with(tmp_path, fence=write_shapes(tmp_path, "kml", [RING, annex])).fences
    whole = shapely.union_all([fence.enclosure for fence in fences])
    assert (whole.geom_type, whole.area) == ("Polygon", pytest.approx(1108, abs=0.2))


@pytest.mark.parametrize("form", ["file", "offsets", "coordinates"])
def test_a_contour_is_no_fence(tmp_path, form):
    vast = shapely.box(-6e4, -6e4, 6e4, 6e4)
    keys = {"offsets": {"offsets": box(*vast.bounds)}, "coordinates": {"coordinates": corners(vast)}}
    site = site_with(tmp_path, fence=keys.get(form) or write_shapes(tmp_path, "kml", [vast]))
    assert (site.fences, assess(site).verdict) == ((), "exceeds")


def test_a_fence_kilometres_across_is_doubted(tmp_path):
    site = site_with(tmp_path, fence={"offsets": box(-2000, -2000, 2000, 2000)})
    assert "doubtful-fence" in unverified(assess(site))


LOT, PAD = shapely.box(-90, -90, 90, 90), shapely.box(-1, -1, 1, 1)


@pytest.mark.parametrize(
    ("shapes", "keys", "bears"),
    [
        ({"A": YARD, "Lot": LOT, "Shed": SHED}, {}, False),
        ({"Fence": YARD, "Lot": LOT, "Pad": PAD}, {}, False),
        ({"Fence": PAD, "Lot": LOT}, {}, True),
        ({"A": PAD, "B": LOT}, {}, True),
        ({"Fence": PAD, "Former fence": LOT}, {}, True),
        ({"A": OPEN, "Lot": LOT}, {}, True),
        ({"A": PAD, "B": LOT}, {"feature": ["A", "B"]}, False),
    ],
)
def test_another_outline_is_doubted_only_where_it_keeps_the_public_out(tmp_path, shapes, keys, bears):
    write_kml(tmp_path / "f.kml", [(name, kml_shape(shape)) for name, shape in shapes.items()])
    assert ("doubtful-fence" in unverified(assess(site_with(tmp_path, fence={"file": "f.kml"} | keys)))) == bears
