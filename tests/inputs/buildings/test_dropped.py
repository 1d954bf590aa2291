import pytest
import shapely
from geodata_kit import SHED, TOWER, doubts, sides, site_with
from kit import unverified, write_geojson

from radhaz_geo import assess
from radhaz_geo.inputs.buildings.dropped import settle
from radhaz_geo.inputs.journal import Journal

THREE_WALLS = shapely.LineString(TOWER.exterior.coords[:4])


def beside_a_shed(folder, *features, **keys):
    write_geojson(folder / "b.json", [(SHED, {"name": "Shed", "height": 3}), *features])
    return site_with(folder, {"file": "b.json"} | keys)


@pytest.mark.parametrize("shape", [TOWER.centroid, THREE_WALLS, sides(TOWER)[0]])
def test_a_point_or_an_open_path_bears_only_under_the_beam(tmp_path, shape):
    assert "dropped-feature" in unverified(assess(beside_a_shed(tmp_path, (shape, {}))))
    behind = beside_a_shed(tmp_path, (shapely.affinity.translate(shape, -400), {}))
    assert doubts(behind) == ["dropped-feature"]
    assert "dropped-feature" not in unverified(assess(behind))


@pytest.mark.parametrize("shape", [SHED.centroid, shapely.Point(0, 1), shapely.LineString([(50, 0), (50.5, 0)])])
def test_a_label_a_pin_at_the_site_and_a_tick_are_no_doubt(tmp_path, shape):
    assert doubts(beside_a_shed(tmp_path, (shape, {}))) == []


def test_walls_make_a_building_as_tall_as_the_tallest(tmp_path):
    site = beside_a_shed(tmp_path, *((side, {"height": 9 * n}) for n, side in enumerate(sides(TOWER, 0.01), 1)))
    assert ([(round(b.footprint.area), b.height_m) for b in site.buildings], doubts(site)) == (
        [(100, 3), (400, 36)],
        [],
    )


def test_a_name_that_happens_to_match_hides_nothing(tmp_path):
    assert "dropped-feature" in unverified(assess(beside_a_shed(tmp_path, (TOWER, {}), name="Shed")))
    assert doubts(beside_a_shed(tmp_path, (TOWER, {}), feature="Shed")) == []


@pytest.mark.parametrize(("offsets_m", "expected"), [([4000], ["file-elsewhere"]), ([4000, -4000], [])])
def test_a_file_with_nothing_near(tmp_path, offsets_m, expected):
    write_geojson(tmp_path / "b.json", [(shapely.affinity.translate(TOWER, m, m), {}) for m in offsets_m])
    assert doubts(site_with(tmp_path, {"file": "b.json"})) == expected


@pytest.mark.parametrize(
    ("shape", "keys", "typed", "footprints", "left"),
    [
        (TOWER.centroid, {}, [TOWER], [TOWER], 0),
        (THREE_WALLS, {}, [TOWER], [TOWER], 0),
        (TOWER, {"name": "Shed"}, [], [SHED, TOWER], 0),
        (TOWER, {"name": "Shed"}, [], [TOWER.buffer(5)], 1),
        (TOWER.centroid, {}, [SHED], [SHED], 1),
    ],
)
def test_another_table_settles_a_doubt(tmp_path, shape, keys, typed, footprints, left):
    journal = Journal()
    journal.doubts += beside_a_shed(tmp_path, (shape, {}), **keys).doubts
    settle(journal, typed, footprints, shapely.area)
    assert len(journal.doubts) == left
