"""A name that could mean two places. At 50 m the beam spans 20.6 to 25.8 m."""

import pytest
import shapely
from kit import box, mapped, unverified, write_geojson, write_site
from verdict_kit import assessed

DISH = {"mount_height": 5, "feed_diameter": 0.15}
SITE = {"controls": ["training", "signs", "lockout"], "accept": {"reflection": "Only the names are tried here."}}
HALL = {"name": "Hall", "offsets": box(-20, 40, 20, 60), "height": 8, "access": "none"}
UPPER = {"name": "Hall", "offsets": box(-10, 48, 10, 52), "height": 23}
BARRIER = {"name": "Rail", "offsets": box(-19, 41, 19, 59), "mounted_on": "Hall"}


@pytest.mark.parametrize(
    ("buildings", "platforms"),
    [([HALL], [UPPER]), ([HALL, UPPER | {"access": "none"}], []), ([], [HALL | {"access": "public"}, UPPER])],
    ids=["a building and a platform", "two buildings", "two platforms"],
)
def test_a_barrier_that_could_be_on_two_places_protects_neither(tmp_path, buildings, platforms):
    result = assessed(tmp_path, [DISH], buildings, [BARRIER], SITE, platforms=platforms)
    assert result.verdict == "exceeds" and any("The barrier is not counted on" in text for text in result.warnings)


def test_such_a_barrier_is_no_doubt_where_nothing_rests_on_it(tmp_path):
    result = assessed(tmp_path, [DISH | {"power": 0.01}], [HALL], [BARRIER], SITE, platforms=[UPPER])
    assert result.verdict == "compliant"


def test_the_fence_review_says_why_it_does_not_count(tmp_path):
    path = write_site(tmp_path, [DISH], [HALL], [BARRIER], SITE, platforms=[UPPER])
    assert (
        "It is not counted, because more than one structure"
        in (mapped(path, command="fence") / "fence.json").read_text()
    )


def test_a_namesake_elsewhere_leaves_no_doubt(tmp_path):
    buildings = [HALL | {"height": 21}, HALL | {"offsets": box(20, 40, 40, 60), "height": 5}]
    barrier = BARRIER | {"offsets": box(-20.3, 39.7, 20.3, 60.3)}
    assert assessed(tmp_path, [DISH], buildings, [barrier], SITE).verdict == "compliant"


def test_a_barrier_protects_all_the_parts_of_one_building(tmp_path):
    whole, part = shapely.Polygon(HALL["offsets"]), shapely.Polygon(UPPER["offsets"])
    fields = {"name": "Hall", "height": 8}
    write_geojson(tmp_path / "b.json", [(whole, fields), (part, fields | {"height": 23, "building:part": "yes"})])
    assert assessed(tmp_path, [DISH], [{"file": "b.json", "access": "none"}], [BARRIER], SITE).verdict == "compliant"


@pytest.mark.parametrize(
    ("offset", "base_m", "doubts"), [([0, 50], 8, ["antenna-inside-building", "ambiguous-name"]), ([0, 44], 8, [])]
)
def test_an_antenna_under_a_platform_with_its_roof_s_name(tmp_path, offset, base_m, doubts):
    dish = DISH | {"mounted_on": "Hall", "offset": offset, "azimuth": 180, "power": 0.01}
    result = assessed(tmp_path, [dish], [HALL], site=SITE, platforms=[UPPER])
    assert (round(result.site.antennas[0].base_m), unverified(result)) == (base_m, doubts)


def test_an_antenna_stands_on_the_namesake_that_is_under_it(tmp_path):
    dish = DISH | {"mounted_on": "Hall", "offset": [0, 50], "power": 0.01}
    result = assessed(tmp_path, [dish], [HALL | {"offsets": box(12, 40, 30, 60)}], site=SITE, platforms=[UPPER])
    assert (round(result.site.antennas[0].base_m), result.verdict) == (23, "compliant")


@pytest.mark.parametrize(
    ("keys", "others", "access"),
    [
        ({}, [], "controlled"),
        ({"access": "public"}, [], "public"),
        ({"offsets": box(-20, 40, -15, 45)}, [], "controlled"),
        ({"offsets": box(-21, 40, -15, 45)}, [], "public"),
        ({}, [{"name": "Terrace", "offsets": box(5, 40, 30, 60), "height": 9}], "public"),
    ],
    ids=["on the roof", "stated", "at its corner", "overhanging", "meeting a public roof"],
)
def test_a_stand_that_lies_wholly_on_a_locked_roof_takes_its_access(tmp_path, keys, others, access):
    stand = UPPER | {"name": "Stand", "height": 1, "mounted_on": "Hall"} | keys
    result = assessed(tmp_path, [DISH], [HALL | {"roof_access": "controlled"}, *others], platforms=[stand])
    assert result.site.buildings[-1].access == access
    assert any("lies wholly on the roof" in text for _, text in result.assumptions) == (access == "controlled")
