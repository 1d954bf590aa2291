import pytest
import shapely
from geodata_kit import YARD, corners, site_with, write_kml, write_shapes
from kit import refusal, unverified, write_site

from radhaz_geo import assess

WALK = [(-12, -12), (30, -12), (30, 12), (-12, 12)]


@pytest.mark.parametrize(
    "tracks",
    [[[*WALK, (-12, -8)]], [[*WALK, (-12, -11.5), (0, -12.5), (9, -30)]], [WALK[:3], [(27, 12), WALK[3], (-12, -9)]]],
    ids=["ends-short", "walks-on", "two-tracks"],
)
def test_a_walked_loop_is_closed(tmp_path, tracks):
    site = site_with(tmp_path, fence=write_shapes(tmp_path, "gpx", list(map(shapely.LineString, tracks))))
    assert [fence.enclosure.area for fence in site.fences] == [pytest.approx(1008, abs=0.1)]
    assert "walked-fence" not in unverified(assess(site))


def test_a_track_in_kml_is_doubted_where_the_zone_comes_near_it(tmp_path):
    fixes = "".join(f"<gx:coord>{x} {y} 700</gx:coord>" for x, y in corners(YARD & shapely.box(-4, -4, 99, 4)))
    write_kml(tmp_path / "f.kml", [("Walk", f"<gx:Track>{fixes}</gx:Track>")])
    assert "walked-fence" in unverified(assess(site_with(tmp_path, fence={"file": "f.kml"})))


def test_a_route_is_a_loop_and_a_waypoint_is_none(tmp_path):
    points = "".join(f'<rtept lon="{x}" lat="{y}"/>' for x, y in corners(YARD))
    (tmp_path / "f.gpx").write_text(f'<gpx><wpt lon="-100" lat="40"/><rte><name>Yard</name>{points}</rte></gpx>')
    assert [fence.name for fence in site_with(tmp_path, fence={"file": "f.gpx"}).fences] == ["Yard"]


def test_three_sides_walked_are_no_loop(tmp_path):
    keys = write_shapes(tmp_path, "gpx", [shapely.LineString(WALK)])
    assert "its ends are 24" in refusal(write_site(tmp_path, fences=[keys]))
