import pytest
import shapely
from kit import doubted, write_geojson, write_site, write_terrain

from radhaz_geo import load_site

HOUSES_M = (5, 7, 8, 12, 30)


def read(folder, rows, ground_m=None, **keys):
    write_geojson(folder / "b.json", [(shapely.box(20 * n, 30, 20 * n + 9, 40), row) for n, row in enumerate(rows)])
    tables = {} if ground_m is None else {"terrain": write_terrain(folder, lambda east, north: ground_m)}
    site = load_site(write_site(folder, buildings=[{"file": "b.json"} | keys], **tables))
    return [b.height_m and round(b.height_m, 2) for b in site.buildings], set(doubted(site))


@pytest.mark.parametrize(
    ("row", "keys"),
    [
        ({"TOPELEV_M": 1612, "BASEELEV_M": 1600}, {}),
        ({"b3_h_dak_max": 9, "b3_h_dak_50p": 6, "b3_h_maaiveld": -3}, {}),
        ({"AbsHMax": 62, "AbsHMin": 50}, {}),
        ({"HEIGHT_MSL": 112, "SURF_ELEV": 100}, {"height_field": "HEIGHT_MSL", "height_unit": "m"}),
        ({"roof_elev_ft": 139.37, "ground_elev": 100, "mean_height_ft": 20}, {}),
    ],
)
def test_top_minus_ground(tmp_path, row, keys):
    assert read(tmp_path, [row], **keys) == ([12], set())


def test_top_minus_terrain(tmp_path):
    assert read(tmp_path, [{"height_asl_m": 1612}], 1600) == ([12], {"estimated-height"})


def test_a_top_without_any_ground(tmp_path):
    assert read(tmp_path, [{"height_asl_m": 812}]) == ([None], set())
    assert read(tmp_path, [{"height_asl_m": 812}], height_field="height_asl_m") == ([812], {"height-above-sea"})


def test_a_plain_height_is_lowered_only_where_no_building_is_so_tall(tmp_path):
    doubt = {"height-above-sea"}
    assert read(tmp_path, [{"height": 1600 + m} for m in HOUSES_M], 1600) == (list(HOUSES_M), doubt)
    assert read(tmp_path, [{"height": 90 + m, "ground_elev": 90} for m in HOUSES_M]) == ([95, 97, 98, 102, 120], doubt)
    site = load_site(tmp_path / "site.toml")
    assert [(b.low_m, b.high_m) for b in site.buildings] == [(m, 90 + m) for m in HOUSES_M]
    assert "could be above sea level" in site.warnings[0]


def test_every_building_implausibly_tall(tmp_path):
    assert read(tmp_path, [{"height": 805}, {"height": 812}]) == ([805, 812], {"height-above-sea"})


@pytest.mark.parametrize("ground_m", [2, 20, 1600])
def test_ordinary_heights_stay(tmp_path, ground_m):
    assert read(tmp_path, [{"height": m} for m in HOUSES_M], ground_m) == (list(HOUSES_M), set())


def test_a_tower_on_low_ground_stays(tmp_path):
    assert read(tmp_path, [{"height": 60}], 40) == ([60], {"height-above-sea"})
    assert load_site(tmp_path / "site.toml").buildings[0].low_m == pytest.approx(20)


def test_of_two_grounds_the_lower_is_taken_off(tmp_path):
    assert read(tmp_path, [{"TOPELEV_M": 1612, "gnd_max_elev_m": 1606, "gnd_min_elev_m": 1600}])[0] == [12]
