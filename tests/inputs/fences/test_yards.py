"""A fence on three sides, with a building as the fourth."""

import pytest
import shapely
from exhibit_kit import exhibit
from kit import box, codes, refusal, unverified, write_geojson, write_site

from radhaz_geo import assess, load_site

DISH = {"azimuth": 180, "feed_diameter": 0.14}
SITE = {"controls": ["training", "signs", "lockout"]}
HALL = {"name": "Hall", "offsets": box(-20, 10, 20, 25), "height": 5}


def yard(folder, buildings=(HALL,), end_m=10.0, **tables):
    line = shapely.LineString([(-10, 10), (-10, -15), (10, -15), (10, end_m)])
    write_geojson(folder / "fence.json", [(line, {"name": "Yard fence"})])
    return write_site(folder, [DISH], buildings, [{"file": "fence.json"}], SITE, **tables)


@pytest.mark.parametrize("end_m", [9.8, 10, 12])
def test_walls_close_it_on_a_condition(tmp_path, end_m):
    result = assess(load_site(yard(tmp_path, end_m=end_m)))
    assert result.verdict == "compliant" and "walled-yard" in codes(result) and 'No door of "Hall"' in result.message
    assert result.site.fences[0].enclosure.area == pytest.approx(20 * 25, rel=0.002)


def test_the_exhibit_has_the_condition(tmp_path):
    assert 'No door of "Hall" that the public can use opens' in exhibit(yard(tmp_path))[1].partition("Introduction")[0]


def test_a_row_of_buildings_closes_it(tmp_path):
    row = [
        HALL | {"name": name, "offsets": box(west, 10, west + 8, 25)}
        for name, west in zip("ABC", (-12, -4, 4), strict=True)
    ]
    assert load_site(yard(tmp_path, row)).fences[0].walls == ("A", "B", "C")


def test_a_gap_at_the_wall_is_a_gate(tmp_path):
    assert unverified(assess(load_site(yard(tmp_path, end_m=7)))) == ["fence-gap"]


def test_an_alley_between_two_buildings_leaves_it_open(tmp_path):
    apart = [HALL | {"offsets": box(-20, 10, -1, 25)}, HALL | {"offsets": box(1, 10, 20, 25)}]
    assert "is open" in refusal(yard(tmp_path, apart))


@pytest.mark.parametrize("tags", [{"building": "roof"}, {"min_height": 3}, {"building": "carport"}])
def test_a_building_with_open_sides_closes_nothing(tmp_path, tags):
    write_geojson(tmp_path / "b.json", [(shapely.Polygon(HALL["offsets"]), {"height": 5} | tags)])
    assert "is open" in refusal(yard(tmp_path, [{"file": "b.json"}]))


def test_nor_does_a_lattice_or_a_platform(tmp_path):
    assert "is open" in refusal(yard(tmp_path, [HALL | {"lattice": True}]))
    assert "is open" in refusal(yard(tmp_path, [], platforms=[HALL]))


def test_a_line_along_the_wall_of_a_courtyard_does_not_fence_it(tmp_path):
    block = shapely.box(-30, -30, 30, 30) - shapely.box(-15, -15, 15, 15)
    write_geojson(tmp_path / "b.json", [(block, {"height": 5})])
    write_geojson(tmp_path / "f.json", [(shapely.LineString([(-5, 15), (5, 15)]), {"name": "Fence"})])
    assert "is open" in refusal(write_site(tmp_path, [DISH], [{"file": "b.json"}], [{"file": "f.json"}]))
