import geopandas
import pytest
import shapely
from fetch_kit import BLOCK, SHED, buildings_of, east_site, fetched, judged, missed, tree
from kit import box, codes, doubted, unverified
from mirror import CATALOGUE, MAPPED, MICROSOFT, STRUCTURES, arcgis_error, as_json
from shapely.affinity import translate

from radhaz_geo import load_site
from radhaz_geo.download.sources import usa_structures

RETRACED = translate(BLOCK, 1.5, -1)


def tallest_at(buildings, east_m, north_m):
    return max(b.height_m or 0 for b in buildings if b.footprint.contains(shapely.Point(east_m, north_m)))


@pytest.mark.parametrize(
    ("overture", "structure_m", "heights_m", "is_estimated"),
    [
        ({"height": 9.0}, 12.0, (9, 12, 12), False),
        ({"height": 12.0}, 9.0, (12, 12, 12), False),
        ({"height": 259.0}, 20.0, (259, 259, 259), False),
        ({"height": 9.0}, 40.0, (9, 40, 64), False),
        ({}, 171.0, (85.5, 171, 273.6), False),
        ({}, 4.0, (2, 4, 7), False),
        ({"num_floors": 10}, 25.0, (22, 40, 51), False),
        ({"height": 9.0}, None, (9, 9, 9), False),
        ({}, None, (2.2, None, 60), False),
        ({"height": 9.0, "sources": MICROSOFT}, 10.0, (4.5, 10, 19), True),
        ({"height": 12.0, "sources": MICROSOFT}, 3.0, (6, 12, 22), True),
        ({"height": 12.0, "roof_shape": "gabled", "roof_height": 5.0}, None, (7, 12, 12), False),
    ],
)
def test_usa_structures_is_an_estimate_that_only_raises(
    tmp_path, mirror, overture, structure_m, heights_m, is_estimated
):
    mirror.overture, mirror.structures = [(BLOCK, overture)], [(RETRACED, structure_m)]
    [building] = buildings_of(east_site(tmp_path))
    assert (building.low_m, building.height_m, building.high_m) == pytest.approx(heights_m, abs=0.01)
    assert geopandas.read_file(tmp_path / "site-data/buildings.gpkg").height_estimated.tolist() == [is_estimated]


def test_the_credit_of_usa_structures_names_its_licence(tmp_path, mirror):
    buildings_of(path := east_site(tmp_path))
    assert load_site(path).sources[1].credit.endswith("(ORNL), CC BY 4.0")


@pytest.mark.parametrize("status", [200, 429])
def test_a_wait_that_the_error_asks_for(tmp_path, mirror, status):
    error = {"code": 429, "message": "Too many requests.", "details": ["API calls quota exceeded. Retry after 60 sec."]}
    mirror.structures = [(SHED, 3.0)]
    mirror.fail(STRUCTURES, as_json({"error": error})._replace(status=status), times=1)
    assert len(buildings_of(east_site(tmp_path))) == 1 and sum(mirror.waits_s) == 60


def test_what_overture_lacks_is_added(tmp_path, mirror):
    mall, annex = shapely.box(0, 50, 80, 110), shapely.box(100, -10, 150, 10)
    mirror.overture = [(BLOCK, {"height": 6.0}), (mall, {"height": 7.0}), (SHED, {"is_underground": True})]
    mirror.structures = [(SHED, 4.0), (annex, None), (shapely.box(10, 60, 30, 80), 40.0)]
    found = buildings_of(east_site(tmp_path))
    spots = [(-95, 85), (110, 0), (140, 0), (20, 70), (60, 100)]
    assert [tallest_at(found, *spot) for spot in spots] == [4, 6, 0, 40, 7]
    assert [round(b.footprint.area) for b in found if b.height_m is None] == [30 * 20]


@pytest.mark.parametrize(("structure_m", "podium_m"), [(58.0, 8), (90.0, 90)])
def test_a_tower_s_height_is_not_its_podium_s(tmp_path, mirror, structure_m, podium_m):
    tower = (BLOCK.buffer(-5), {"building_id": "a", "height": 60.0})
    mirror.overture = [(BLOCK, {"id": "a", "height": 8.0, "has_parts": True}), tower]
    mirror.structures = [(RETRACED, structure_m)]
    assert tallest_at(buildings_of(east_site(tmp_path)), 102, 0) == podium_m


@pytest.mark.parametrize(
    ("typed_m", "sources", "doubts"),
    [
        (6, MAPPED, ["reflection", "conflicting-height"]),
        (6, MICROSOFT, ["reflection", "conflicting-height"]),
        (15, MICROSOFT, []),
        (30, MAPPED, ["reflection"]),
    ],
)
def test_a_typed_in_building_is_not_replaced(tmp_path, mirror, typed_m, sources, doubts):
    mirror.overture = [(BLOCK, {"height": 30.0, "sources": sources})]
    typed = {"name": "Ours", "offsets": box(99, -11, 121, 11), "height": typed_m, "access": "none"}
    path = east_site(tmp_path, buildings=[typed])
    assert [(b.name, b.height_m, b.access) for b in buildings_of(path)] == [("Ours", typed_m, "none")]
    assert unverified(judged(path)) == doubts


def test_towers_on_low_ground_keep_their_heights(tmp_path, mirror):
    mirror.ground = lambda east, north: 20.0
    mirror.overture = [(translate(SHED, 20 * n), {"height": 30.0 + n}) for n in range(6)]
    fetched(path := east_site(tmp_path), "terrain", "buildings")
    assert [building.height_m for building in load_site(path).buildings] == [30, 31, 32, 33, 34, 35]


def test_names_outlast_another_fetch(tmp_path, mirror):
    mirror.overture = [(BLOCK, {"id": "a"})]
    [before] = buildings_of(path := east_site(tmp_path))
    mirror.overture.insert(0, (SHED, {"id": "b"}))
    fetched(path, "buildings", force=True)
    assert [b.name == before.name for b in load_site(path).buildings] == [False, True]


def test_an_empty_area_is_covered(tmp_path, mirror):
    path = east_site(tmp_path)
    assert buildings_of(path) == ()
    site = load_site(path)
    assert site.building_data_extent.contains(shapely.box(-150, -150, 400, 150))
    assert (doubted(site), site.warnings) == ([], ()) and "beyond-building-data" not in codes(judged(path))


def test_every_page_is_read(tmp_path, mirror):
    mirror.page, mirror.structures = 3, [(translate(SHED, 20 * n), 3.0 + n) for n in range(10)]
    assert [building.height_m for building in buildings_of(east_site(tmp_path))] == list(range(3, 13))


@pytest.mark.parametrize("fault", ["same page", "empty page", "too many", "error", "metres"])
def test_pages_that_go_wrong_are_all_dropped(tmp_path, mirror, monkeypatch, fault):
    mirror.page, mirror.structures = 2, [(translate(SHED, 20 * n), 3.0) for n in range(10)]
    monkeypatch.setattr(usa_structures, "MOST_PAGES", 4)

    def page(*shapes):
        rows = [{"geometry": shapely.geometry.mapping(shape), "properties": {"HEIGHT": 3}} for shape in shapes]
        return as_json({"features": rows, "exceededTransferLimit": True})

    answer, cause = {
        "same page": (page(shapely.box(-100, 40, -99.999, 40.001)), "without end"),
        "empty page": (page(), "without end"),
        "too many": (lambda right: right, "over 4 pages"),
        "error": (arcgis_error(), "Unable to complete"),
        "metres": (page(shapely.box(4e5, 4e6, 5e5, 5e6)), "not what was asked for"),
    }[fault]
    mirror.fail(STRUCTURES, answer, after=1)
    outcome = fetched(east_site(tmp_path), "buildings")
    assert cause in missed(outcome) and outcome.saved == []


@pytest.mark.parametrize("down", [CATALOGUE, STRUCTURES])
def test_one_service_down_and_then_up(tmp_path, mirror, down):
    mirror.overture, mirror.structures = [(BLOCK, {"height": 9.0})], [(RETRACED, 8.0)]
    mirror.fail(down, 503)
    outcome = fetched(path := east_site(tmp_path), "buildings")
    site = load_site(path)
    assert (len(outcome.missed), len(site.buildings), len(site.sources)) == (1, 1, 1)
    assert unverified(judged(path)) == ["incomplete-file"]
    mirror.mend()
    assert [building.height_m for building in buildings_of(path)] == [9]
    assert (doubted(load_site(path)), load_site(path).warnings) == ([], ())


def test_a_whole_file_never_gives_way_to_half_of_one(tmp_path, mirror):
    mirror.overture, mirror.structures = [(BLOCK, {"height": 30.0})], [(SHED, 3.0)]
    buildings_of(path := east_site(tmp_path))
    before = tree(tmp_path)
    mirror.fail(CATALOGUE, 503)
    assert "fetched before are kept" in missed(fetched(path, "buildings", force=True)) and tree(tmp_path) == before


def test_across_180_degrees(tmp_path, mirror):
    mirror.centre = (51.9, 179.9995)
    mirror.overture, mirror.structures = [(BLOCK, {"height": 30.0})], [(SHED, 3.0), (translate(BLOCK, 50), 5.0)]
    fetched(path := east_site(tmp_path, site={"latitude": 51.9, "longitude": 179.9995}))
    site = load_site(path)
    assert sorted(building.height_m for building in site.buildings) == [3, 5, 30] and set(doubted(site)) == {
        "estimated-height"
    }
    assert site.ground.height_m(200, 0) == pytest.approx(2, abs=0.01)
