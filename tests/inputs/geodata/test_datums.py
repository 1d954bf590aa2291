import pytest
import shapely
from kit import box, unverified, write_geojson, write_site, write_terrain

from radhaz_geo import assess, load_site

# In Kansas, NAD27's 40°N 100°W lies about 35 m west of WGS84's, to within 7 m.
WEST_M = -35


def doubts(folder, datum="NAD27", antenna=None, **tables):
    return unverified(assess(load_site(write_site(folder, [antenna or {}], site={"datum": datum}, **tables))))


@pytest.mark.parametrize(("beside_m", "found"), [(7, ["datum-shift"]), (40, [])])
def test_a_building_from_a_file_beside_the_beam(tmp_path, beside_m, found):
    write_geojson(tmp_path / "b.geojson", [(shapely.box(WEST_M + beside_m, 40, WEST_M + beside_m + 9, 50), {})])
    assert doubts(tmp_path, buildings=[{"file": "b.geojson", "height": 30}]) == found


@pytest.mark.parametrize(("half_m", "found"), [(6, ["datum-shift"]), (40, [])])
def test_a_fence_from_a_file(tmp_path, half_m, found):
    write_geojson(tmp_path / "f.geojson", [(shapely.box(WEST_M - half_m, -half_m, WEST_M + half_m, half_m), {})])
    assert doubts(tmp_path, fences=[{"file": "f.geojson"}]) == found


def test_offsets_and_one_datum_move_together(tmp_path):
    write_geojson(tmp_path / "f.geojson", [(shapely.box(-6, -6, 6, 6), {})])
    building = {"offsets": box(7, 40, 16, 50), "height": 30}
    assert doubts(tmp_path, buildings=[building], fences=[{"file": "f.geojson", "crs": "EPSG:4267"}]) == []
    assert doubts(tmp_path, "NAD83", fences=[{"file": "f.geojson"}]) == []


@pytest.mark.parametrize(("slope", "found"), [(0.01, []), (0.4, ["datum-shift"])])
def test_terrain_counts_on_a_slope(tmp_path, slope, found):
    terrain = write_terrain(tmp_path, lambda e, n: 700 + slope * e)
    assert doubts(tmp_path, antenna={"mount_height": 6.5}, terrain=terrain) == found


@pytest.mark.parametrize("power_w", [1, 100, 3000])
def test_the_ground_s_error_does_not_depend_on_how_much_terrain_is_read(tmp_path, power_w):
    """On a slope of 10%, a shift of 7 m moves the ground by 0.7 m."""
    slope = write_terrain(tmp_path, lambda east, north: 700 + east / 10, 1200, 12)
    site = load_site(write_site(tmp_path, [{"power": power_w}], site={"datum": "NAD27"}, terrain=slope))
    [doubt] = [doubt for doubt in site.doubts if doubt.code == "datum-shift"]
    assert doubt.ranges[0].by_m == pytest.approx(0.7, abs=0.01)
