import math

import pytest
import shapely
from fetch_kit import BLOCK, east_site, fetched, tree
from kit import NO_ANGLES, write_geojson, write_site, write_terrain

from radhaz_geo import InputError, load_site
from radhaz_geo.download.plan import plan_fetch

# Half the public limit, 5 W/m², is reached at √(PG / 4π·5) = 4,943 m.
GATEWAY = {"diameter": 9, "gain": 60.1, "power": 1500, "azimuth": 90, "mount_height": 7}
REACH_M = math.sqrt(1500 * 10**6.01 / (4 * math.pi * 5))


def areas(path, *only, **options):
    return {step.kind: step.area and step.area.shape_m for step in plan_fetch(path, only, **options).steps}


def test_a_plan_asks_nobody_and_writes_nothing(tmp_path, mirror):
    before = (path := east_site(tmp_path)).read_bytes()
    hosts = plan_fetch(path).hosts
    assert mirror.requests == [] and tree(tmp_path) == {"site.toml": before}
    fetched(path)
    assert {request.host for request in mirror.requests} == set(hosts) - {"copernicus-dem-30m.s3.amazonaws.com"}


def test_the_area_follows_the_beam(tmp_path, mirror):
    west, south, east, north = areas(write_site(tmp_path, [GATEWAY | {"elevation": 5}]), "buildings")[
        "buildings"
    ].bounds
    assert REACH_M < east < 1.25 * REACH_M and 200 < min(-west, -south, north) <= max(-west, -south, north) < 700


def test_an_arc_takes_in_both_its_ends(tmp_path, mirror):
    area = areas(write_site(tmp_path, [NO_ANGLES | {"arc": ["160W", "40W"]}]), "terrain")["terrain"]
    # From 40° N, slots 60° either side are at azimuths of 110° and 250°.
    assert area.contains(shapely.MultiPoint([(500, -180), (-500, -180)])) and area.bounds[3] < 260


def test_an_antenna_with_no_aperture_needs_all_round(tmp_path, mirror):
    omni = NO_ANGLES | {"type": "omni", "diameter": None, "frequency": "150 MHz", "power": "50 kW", "gain": 10}
    area = areas(write_site(tmp_path, [omni | {"length": 5}]), "buildings")["buildings"]
    assert area.contains(shapely.Point(0, 0).buffer(190 + math.sqrt(2.56 * 5e5 / (4 * math.pi * 1))))


def test_the_area_serves_either_method(tmp_path, mirror):
    dish = {"diameter": 6, "gain": None, "efficiency": 0.65, "power": 40, "azimuth": 90, "elevation": 5}
    site = load_site(path := write_site(tmp_path, [dish | {"mount_height": 5}]))
    reach_m = site.by_method("diffraction").field.reach_m(0.5)
    assert reach_m > site.field.reach_m(0.5) + 300
    assert areas(path, "buildings")["buildings"].contains(shapely.Point(reach_m, 0))


@pytest.mark.parametrize(("slope", "least_m", "most_m"), [(0, 830, 1700), (0.9, 3400, 4200)])
def test_buildings_are_fetched_as_far_as_the_terrain_keeps_a_steep_beam_low(tmp_path, mirror, slope, least_m, most_m):
    mirror.ground = lambda east, north: 1000 + slope * east
    fetched(path := write_site(tmp_path, [GATEWAY | {"elevation": 45}]), "terrain", "buildings")
    assert least_m < load_site(path).building_data_extent.bounds[2] < most_m
    assert [step.action for step in plan_fetch(path, ["terrain", "buildings"]).steps] == ["reuse"] * 2


def test_a_radius_is_all_round_and_warns_if_short(tmp_path, mirror):
    path = east_site(tmp_path)
    assert areas(path, radius_m=900)["terrain"].bounds == pytest.approx((-900, -900, 900, 900), abs=5)
    assert [len(plan_fetch(path, radius_m=radius_m).warnings) for radius_m in (900, 100)] == [0, 1]


def test_past_the_limit_it_refuses(tmp_path, mirror):
    path = write_site(tmp_path, [GATEWAY | {"elevation": 5, "power": "200 kW"}])
    for options in ({}, {"radius_m": 50_000}):
        with pytest.raises(InputError, match="limit of 40 km"):
            plan_fetch(path, **options)


def test_what_the_user_gave_is_kept(tmp_path, mirror):
    write_geojson(tmp_path / "county.json", [(shapely.box(n, n, n + 9, n + 9), {"height": 4}) for n in (-900, 900)])
    terrain = write_terrain(tmp_path, lambda east, north: 5)
    path = east_site(tmp_path, buildings=[{"file": "county.json"}], terrain=terrain, imagery={"file": "dem.tif"})
    before = tree(tmp_path)
    assert fetched(path, force=True).saved == [] and mirror.requests == [] and tree(tmp_path) == before
    assert areas(path, "buildings", "terrain").keys() == {"buildings", "terrain"}
    assert [kind for kind, area in areas(path, "buildings", "terrain").items() if area] == ["buildings"]


def test_a_file_of_one_building_is_added_to(tmp_path, mirror):
    write_geojson(tmp_path / "hut.json", [(shapely.box(5, 5, 9, 9), {"height": 4})])
    mirror.overture = [(BLOCK, {"height": 30.0})]
    fetched(path := east_site(tmp_path, buildings=[{"file": "hut.json"}]))
    assert [building.height_m for building in load_site(path).buildings] == [4, 30]
