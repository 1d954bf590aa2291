import pytest
import shapely
from geodata_kit import SHAPE, buildings
from kit import box, doubted, write_geojson, write_site
from mirror import MAPPED

from radhaz_geo import load_site


def test_a_bow_tie_keeps_both_halves(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.Polygon([(10, 10), (30, 30), (30, 10), (10, 30)]), {"height": 9})])
    assert buildings(tmp_path, file="b.json")[0].footprint.area == pytest.approx(200)


def test_a_typed_building_answers_an_unknown_height(tmp_path):
    write_geojson(tmp_path / "b.json", [(SHAPE, {})])
    site = load_site(
        write_site(tmp_path, buildings=[{"file": "b.json"}, {"offsets": box(20.1, 30, 50, 40), "height": 5}])
    )
    assert [building.height_m for building in site.buildings] == [5]


WEST, EAST = shapely.box(20, 30, 35, 40), shapely.box(35, 30, 50, 40)
PART = {"building:part": "yes"}


def read(folder, *files):
    tables = [{"file": write_geojson(folder / f"{n}.json", features).name} for n, features in enumerate(files)]
    site = load_site(write_site(folder, buildings=tables))
    return [building.height_m for building in site.buildings], doubted(site)


@pytest.mark.parametrize("flag", [True, 1, "true"])
def test_parts_that_are_missing(tmp_path, flag):
    assert read(tmp_path, [(SHAPE, {"height": 6, "has_parts": flag})]) == ([6], ["missing-parts"])


@pytest.mark.parametrize(("owner", "codes"), [("a", []), ("b", ["missing-parts"])])
def test_parts_in_another_file(tmp_path, owner, codes):
    whole, part = {"id": "a", "height": 6, "has_parts": True, "sources": MAPPED}, {"building_id": owner, "height": 60}
    assert read(tmp_path, [(SHAPE, whole)], [(WEST, part)]) == ([6, 60], codes)


def test_an_unknown_outline_gives_way_to_its_parts(tmp_path):
    features = [(SHAPE, {}), (WEST, PART | {"height": 6}), (EAST, PART | {"height": 9})]
    assert read(tmp_path, features) == ([6, 9], [])


@pytest.mark.parametrize(
    ("tower", "podium"), [(PART, PART), ({}, PART), ({"building_id": 1}, {"building_id": 2}), ({}, {"building_id": 2})]
)
def test_an_unknown_tower_does_not_give_way_to_the_podium_under_it(tmp_path, tower, podium):
    assert read(tmp_path, [(WEST, tower), (SHAPE, podium | {"height": 6})])[0] == [None, 6]


def test_an_outline_may_count_the_storeys_of_its_tower(tmp_path):
    assert read(tmp_path, [(SHAPE, {"height": 8, "levels": 40}), (WEST, PART | {"height": 176})]) == ([8, 176], [])


def test_what_is_underground_is_left_out_and_counted(tmp_path):
    assert read(tmp_path, [(WEST, {"is_underground": True}), (EAST, {"height": 9})]) == ([9], [])
    readings = load_site(tmp_path / "site.toml").readings
    assert any("1 of 2 outlines used. Left out: 1 underground" in reading.text for reading in readings)


def test_underground_with_a_height_is_a_doubt(tmp_path):
    assert read(tmp_path, [(WEST, {"is_underground": True, "height": 30})]) == ([], ["conflicting-height"])


def test_a_named_host_is_not_raised(tmp_path):
    write_geojson(tmp_path / "b.json", [(SHAPE, {"name": "Host", "height": 9, "levels": 10})])
    antenna = {"mounted_on": "host", "offset": [30, 35]}
    [host] = load_site(write_site(tmp_path, [antenna], [{"file": "b.json"}])).buildings
    assert (host.height_m, host.low_m, host.high_m, host.heights.code) == (9, 9, 51, "conflicting-height")
