"""The 2.4 m dish points north at 20°. Its public zone is a tube of radius 2.4 m about the axis."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from kit import box, codes, mapped, message, metres, read_features, unverified, write_geojson, write_site, write_terrain
from verdict_kit import COMPOUND, LOCKED, TOWER, assessed

from radhaz_geo import assess, load_site
from radhaz_geo.review.margins.clearance import clearances
from radhaz_geo.review.ranges import scenario
from radhaz_geo.site.ranges import MovedBuildings, Unfenced, Unread
from radhaz_geo.site.remarks import Doubt
from radhaz_geo.zones import search

CONTROLS = {"controls": ["training", "signs", "lockout"]}
HOST = {"name": "Host", "offsets": box(-8, -8, 8, 12), "roof_access": "none", "access": "none"}
REFLECTED = {"accept": {"reflection": "The wall is lined with absorber."}}
ON_HOST = [{"mounted_on": "Host"}]


def underside_m(north_m, centre_m=2.7):
    return centre_m + north_m * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20))


def topside_m(north_m, centre_m=2.7):
    return underside_m(north_m, centre_m) + 4.8 / math.cos(math.radians(20))


@pytest.mark.parametrize(("more_m", "verdict"), [(0.02, "unverified"), (-0.02, "compliant")])
def test_the_top_of_a_range(tmp_path, more_m, verdict):
    tower = TOWER | {"height": [5, underside_m(50) - 2 + more_m]}
    assert assessed(tmp_path, buildings=[tower], fences=[LOCKED]).verdict == verdict


def test_the_finding_gives_the_height_that_decides_it(tmp_path):
    write_geojson(tmp_path / "b.json", [(shapely.box(-10, 50, 10, 60), {"name": "Tower", "levels": 4})])
    result = assessed(tmp_path, buildings=[{"file": "b.json"}], fences=[LOCKED], site={"units": "ft"})
    finding = result.findings[0]
    assert (finding.code, finding.subject, finding.title) == (
        "uncertain-height",
        "Tower",
        'The result depends on the height of "Tower"',
    )
    feet = re.match(
        r'The site complies if the height of "Tower" is under ([\d.]+) ft\. '
        r"The height may be from 28\.9 to 78\.7 ft, judging from its 4 stories\.",
        finding.detail,
    )
    assert 0 <= underside_m(50) - 2 - float(feet[1]) * 0.3048 <= 0.15


def test_the_worst_height_need_not_be_an_end(tmp_path):
    """Only the roof is public. It is under the beam at 5 m, and over it at 40 m and at the 35 m that is drawn."""
    result = assessed(tmp_path, buildings=[TOWER | {"height": [5, 65], "access": "none"}], fences=[LOCKED])
    assert 0 <= metres(message(result, "uncertain-height"), "is over") - topside_m(60) <= 0.2
    clear = TOWER | {"height": [topside_m(60) + 0.05, 65], "access": "none"}
    assert assessed(tmp_path, buildings=[clear], fences=[LOCKED], site=REFLECTED).verdict == "compliant"


def test_a_lower_locked_building_uncovers_the_roof_under_it(tmp_path):
    podium, plant = TOWER | {"height": 19}, TOWER | {"name": "Plant", "access": "none", "roof_access": "none"}
    assert (
        assessed(tmp_path, buildings=[podium, plant | {"height": [20, 40]}], fences=[LOCKED], site=REFLECTED).verdict
        == "compliant"
    )
    result = assessed(tmp_path, buildings=[podium, plant | {"height": [10, 40]}], fences=[LOCKED], site=REFLECTED)
    assert (result.findings[0].subject, metres(result.findings[0].detail, "is over")) == ("Plant", 19)


def test_a_dish_moves_with_its_roof(tmp_path):
    buildings = [HOST | {"height": [4, 30]}, TOWER | {"height": 25}]
    result = assessed(tmp_path, ON_HOST, buildings)
    assert [(f.code, f.subject) for f in result.findings if f.severity != "note"] == [("uncertain-height", "Host")]
    assert 0 <= metres(result.findings[0].detail, "is over") - (25 + 2 - underside_m(50)) <= 0.25
    assert 'could otherwise be exceeded at "Tower"' in result.findings[0].detail


def test_its_barrier_and_the_people_on_its_roof_move_too(tmp_path):
    host = HOST | {"height": [5, 60], "roof_access": "public", "attenuation": 20}
    barrier = {"offsets": box(-4, -4, 4, 9), "mounted_on": "Host"}
    assert assessed(tmp_path, ON_HOST, [host], [barrier], CONTROLS).verdict == "compliant"


def test_a_higher_roof_lifts_the_beam_onto_a_neighbour_s(tmp_path):
    buildings = [HOST | {"height": [4, 16]}, TOWER | {"height": 40, "access": "none"}]
    result = assessed(tmp_path, ON_HOST, buildings, site=REFLECTED)
    assert 0 <= 40 - topside_m(60) - metres(result.findings[0].detail, "is under") <= 0.25


def test_two_ranges_that_matter_only_together(tmp_path):
    host, tower = HOST | {"height": [8, 12]}, TOWER | {"height": [21, 25]}
    assert assessed(tmp_path, ON_HOST, [host, tower | {"height": 23}]).verdict == "compliant"
    assert assessed(tmp_path, ON_HOST, [host | {"height": 10}, tower]).verdict == "compliant"
    result = assessed(tmp_path, ON_HOST, [host, tower])
    assert 0 <= 8 + underside_m(50) - 2 - metres(message(result, "uncertain-height"), "is under") <= 0.2
    assert "allowing for the other uncertain heights" in result.findings[0].detail


def test_accepting_the_host_leaves_its_neighbour_checked(tmp_path):
    buildings = [HOST | {"height": [4, 16]}, TOWER | {"height": [21, 29]}]
    result = assessed(tmp_path, ON_HOST, buildings, site={"accept": {"uncertain-height: Host": "Taped at 10 m."}})
    assert [finding.subject for finding in result.findings if finding.severity == "unverified"] == ["Tower"]


@pytest.mark.parametrize(("site", "verdict"), [({}, "unverified"), (CONTROLS, "compliant")])
def test_a_height_that_would_call_for_controls(tmp_path, site, verdict):
    tower = TOWER | {"height": [5, 20], "access": "controlled", "roof_access": "controlled"}
    assert assessed(tmp_path, buildings=[tower], fences=[LOCKED], site=site | REFLECTED).verdict == verdict


def test_a_roof_that_could_come_up_to_a_feed_of_unknown_size(tmp_path):
    dish, shed = {"diameter": 1.2, "power": 1, "gain": 43, "mount_height": 6}, {"offsets": box(-3, 0.2, 3, 5)}
    assert assessed(tmp_path, [dish], [shed | {"height": [2.5, 3.2]}]).verdict == "compliant"
    assert unverified(assessed(tmp_path, [dish], [shed | {"height": [2.5, 3.6]}])) == ["uncertain-height"]


def test_a_dish_on_the_ground_and_the_roof_of_another(tmp_path):
    far_host = HOST | {"offsets": box(-10, 50, 10, 60), "roof_access": "public", "attenuation": 20}
    weak = {"mounted_on": "Host", "offset": [8, 58], "power": 0.01, "mount_height": 5, "feed_diameter": 0.2}
    verdicts = [
        assessed(tmp_path, [{}, weak], [far_host | {"height": [8, high_m]}], [LOCKED]).verdict
        for high_m in (underside_m(50) - 2 - 0.5, underside_m(50) - 2 + 0.05)
    ]
    assert verdicts == ["compliant", "unverified"]


@pytest.mark.parametrize(("low_m", "verdict"), [(8, "unverified"), (17, "compliant")])
def test_two_beams_that_meet_only_at_some_height_of_one_roof(tmp_path, low_m, verdict):
    """Each is at 0.8 of the limit. They cross over the tower, 2.3 m apart if the roof is 12 m up."""
    level = {"power": 14, "elevation": 0, "feed_diameter": 0.15}
    dishes = [level | {"mount_height": 12.4}, level | {"mounted_on": "Host", "offset": [55, 55], "azimuth": 270}]
    host = HOST | {"offsets": box(50, 50, 60, 60), "height": [low_m, 40]}
    assert assessed(tmp_path, dishes, [host, TOWER | {"height": 60}]).verdict == verdict


def on_coarse_ground(folder, elevation, cell=30, **keys):
    terrain = write_terrain(folder, lambda e, n: 700.5, 450, cell) | keys
    dish = {"elevation": elevation, "mount_height": 6}
    return assessed(folder, [dish], fences=[COMPOUND], site=CONTROLS, terrain=terrain)


# The ground may be 25 m higher from 113.3 m out, where the underside clears a person at an elevation of 11.7°.
@pytest.mark.parametrize(("elevation", "found"), [(11.5, ["coarse-terrain"]), (11.9, [])])
def test_cells_that_may_hold_trees(tmp_path, elevation, found):
    result = on_coarse_ground(tmp_path, elevation)
    assert unverified(result) == found
    assert any("it is not labeled as bare earth" in text for _, text in result.assumptions) == (not found)


def test_bare_earth_and_fine_cells_hold_none(tmp_path):
    assert on_coarse_ground(tmp_path, 5, bare_earth=True).verdict == "compliant"
    assert on_coarse_ground(tmp_path, 5, cell=15).verdict == "compliant"


def test_bare_earth_answers_a_guess_but_not_a_label(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 700 + 15 * (np.hypot(e, n) < 15)) | {"bare_earth": True}
    result = assessed(tmp_path, fences=[LOCKED], terrain=terrain)
    assert result.verdict == "compliant" and "as bare_earth says" in result.warnings[0]
    (tmp_path / "dem.tif").rename(tmp_path / "dsm.tif")
    assert unverified(assessed(tmp_path, fences=[LOCKED], terrain=terrain | {"file": "dsm.tif"})) == ["surface-model"]


def test_the_ground_s_finding_gives_the_rise_that_decides_it(tmp_path):
    """The ground can first meet the beam where 0.3·(s − 30) = 6 + s·tan 5° − 2.4/cos 5° − 2, at 49.8 m."""
    detail = message(on_coarse_ground(tmp_path, 5), "coarse-terrain")
    assert 0 <= 0.3 * (49.83 - 30) - metres(detail, "less than") <= 0.25
    assert metres(detail, "the ground") == pytest.approx(49.8, abs=2)


def test_the_ground_beside_one_dish_may_be_higher_against_another(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 700.5, 450, 30)
    # Only the ground within 25 m of the weak dish is public, and it is level with that dish's own.
    dishes = [{"elevation": 5, "mount_height": 6}, {"offset": [0, 100], "power": 0.001, "mount_height": 6}]
    fences = [{"offsets": box(-400, y0, 400, y1), "access": "none"} for y0, y1 in ((-400, 90), (110, 440))]
    fences += [{"offsets": box(x0, 80, x1, 120), "access": "none"} for x0, x1 in ((-400, -20), (20, 400))]
    assert unverified(assessed(tmp_path, dishes, fences=fences, terrain=terrain)) == ["coarse-terrain"]


def test_a_void_inside_a_locked_fence_is_no_doubt(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: np.where((abs(e) < 20) & (abs(n - 60) < 20), np.nan, 100))
    assert unverified(assessed(tmp_path, fences=[LOCKED], terrain=terrain)) == ["terrain-gap"]
    assert (
        assessed(tmp_path, fences=[LOCKED | {"offsets": box(-30, -9, 30, 90)}], terrain=terrain).verdict == "compliant"
    )


def with_unread(folder, *ranges):
    doubts = [
        Doubt("dropped-feature", "a.dxf", f"number {n}.", "", f"Mark {n}", ranges=(own,))
        for n, own in enumerate(ranges)
    ]
    return assess(replace(load_site(write_site(folder, fences=[LOCKED])), doubts=tuple(doubts)))


@pytest.mark.parametrize(
    ("north_m", "high_m", "verdict"),
    [(-60, 100, "compliant"), (50, underside_m(50) - 1.95, "unverified"), (50, underside_m(50) - 2.05, "compliant")],
)
def test_what_was_not_read_counts_only_where_it_could_be_exposed(tmp_path, north_m, high_m, verdict):
    result = with_unread(tmp_path, Unread(shapely.box(-5, north_m, 5, north_m + 10), high_m))
    assert result.verdict == verdict and codes(result).count("dropped-feature") == 1


def test_its_finding_gives_the_height_that_decides_it(tmp_path):
    result = with_unread(tmp_path, Unread(shapely.box(-5, 50, 5, 60), 100))
    assert 0 <= underside_m(50) - 2 - metres(message(result, "dropped-feature"), "is lower than") <= 0.2


def test_what_is_far_from_the_beam_is_one_note(tmp_path):
    result = with_unread(tmp_path, *(Unread(shapely.Point(n, -50).buffer(1), 100) for n in range(9)))
    assert "a.dxf: number 0." in (said := message(result, "dropped-feature"))
    assert "The same applies to 8 other items" in said


def test_loading_a_site_runs_no_search(tmp_path, monkeypatch):
    write_geojson(tmp_path / "b.json", [(shapely.box(-40, 50, -20, 60), {"est_height": 9})])
    terrain = write_terrain(tmp_path, lambda e, n: np.round(700 + e / 3), 450, 40) | {"unit": None}
    path = write_site(tmp_path, buildings=[{"file": "b.json"}], site={"datum": "NAD27"}, terrain=terrain)
    monkeypatch.delattr(search, "_maximise")
    assert {"coarse-terrain", "terrain-unit", "datum-shift"} <= {doubt.code for doubt in load_site(path).doubts}


def test_the_map_and_the_side_view_show_the_range(tmp_path):
    sweep = {"azimuth": [300, 20], "elevation": [20, 60]}
    path = write_site(tmp_path, [sweep], [TOWER | {"height": [5, 21]}], [LOCKED], {"units": "m"})
    page = (mapped(path) / "map.html").read_text(encoding="utf-8")
    assert "May be 5 to 21 m" in page and "Height to verify" in page
    first_view = page.partition('<div class="side"')[2].partition("</div>")[0]
    assert "Tower, 5 to 21 m" in first_view and "maximum 16.3 m" in first_view
    [(_, tower)] = read_features(tmp_path / "out/zones.geojson", kind="building")
    assert (tower["height_low_m"], tower["height_m"], tower["height_high_m"]) == (5, 13, 21)


def test_a_search_of_the_ranges_that_runs_out_of_work_is_never_compliant(tmp_path, monkeypatch):
    tower = TOWER | {"height": [5, underside_m(50) - 2.02]}
    assert assessed(tmp_path, buildings=[tower], fences=[LOCKED]).verdict == "compliant"

    class Spent(scenario.Sampler):
        exhausted = True

    monkeypatch.setattr(scenario, "Sampler", Spent)
    assert "cut-short" in unverified(assessed(tmp_path, buildings=[tower], fences=[LOCKED]))


def test_the_deciding_heights_hold_together(tmp_path):
    """The roof may be up to 6 m lower than it is drawn, and the tower is clear only if it is that much lower too."""
    result = assessed(tmp_path, ON_HOST, [HOST | {"height": [10, 22]}, TOWER | {"height": [20, 38]}])
    heights = {finding.subject: finding.detail for finding in result.findings if finding.severity == "unverified"}
    roof_m, tower_m = metres(heights["Host"], "is over"), metres(heights["Tower"], "is under")
    assert 0 <= roof_m + underside_m(50) - 2 - tower_m <= 0.2


def test_a_roof_that_rises_past_the_one_that_hides_it(tmp_path):
    """Past the plant room's 15.2 m, the public roof is open in front of the dish, where no barrier runs."""
    hall = HOST | {"offsets": box(-10, -10, 10, 40), "height": [10, 20], "roof_access": "public"}
    plant = HOST | {"name": "Plant", "offsets": box(-10, 6, 10, 40), "height": 15.2}
    dish, barrier = {"mounted_on": "Host", "elevation": 10}, {"offsets": box(-10, -10, 10, 6), "mounted_on": "Host"}
    result = assessed(tmp_path, [dish], [hall, plant], [barrier], CONTROLS | REFLECTED)
    assert result.verdict == "unverified" and 15 <= metres(message(result, "uncertain-height"), "is under") <= 15.2


@pytest.mark.parametrize(("over_m", "found"), [(1.7, ["coarse-terrain"]), (1.9, [])])
def test_the_ground_under_a_platform_over_the_beam_may_be_lower(tmp_path, over_m, found):
    """Cells of 60 m may be 1.8 m out."""
    terrain = write_terrain(tmp_path, lambda e, n: 700.5, 480, 60) | {"bare_earth": True}
    bridge = {"offsets": box(-20, 99, 20, 101), "height": topside_m(101) + over_m}
    result = assessed(tmp_path, fences=[LOCKED], platforms=[bridge], terrain=terrain)
    assert unverified(result) == found
    assert not found or re.search(r"is less than 1\.[67] m \S+ ft\) lower than modeled", result.findings[0].detail)


def test_a_platform_of_unsure_height_on_a_roof_of_unsure_height(tmp_path):
    """Only both at their highs reach the beam, and only both at their lows come down into it."""
    roof = TOWER | {"height": [6, 10], "roof_access": "none", "access": "none"}
    deck = {"name": "Deck", "offsets": box(-3, 50, 3, 52), "mounted_on": "Tower", "access": "public"}

    def judged(heights_m):
        return assessed(tmp_path, buildings=[roof], fences=[LOCKED], platforms=[deck | {"height": heights_m}])

    under_m, over_m = underside_m(50) - 2 - 10, topside_m(52) - 6
    assert [judged([1, under_m + more_m]).verdict for more_m in (-0.05, 0.05)] == ["compliant", "unverified"]
    assert [judged([over_m + more_m, 30]).verdict for more_m in (0.05, -0.05)] == ["compliant", "unverified"]
    assert 9.3 <= metres(message(judged([1, under_m + 0.5]), "uncertain-height"), "is under") <= 9.5


@pytest.mark.parametrize(("by_m", "verdict"), [(3, "compliant"), (7, "unverified")])
def test_a_building_that_is_moved_leaves_bare_ground_behind(tmp_path, by_m, verdict):
    """The zone on the ground lies wholly inside a locked shed, about 4.6 m from its nearest wall."""
    shed = {"offsets": box(-7, -7, 7, 10), "height": 2.5, "access": "none", "roof_access": "none"}
    accept = {"accept": {"antenna-inside-building": "Only the ground is tried.", "reflection": "The same."}}
    site = load_site(write_site(tmp_path, [{"mount_height": 2.4}], [shed], site=accept))
    moved = Doubt(
        "datum-shift", "[site]", "it may be out.", "", ranges=(MovedBuildings(site.buildings[0].table, by_m),)
    )
    assert assess(replace(site, doubts=(moved,))).verdict == verdict


def test_a_roof_of_unsure_height_behind_a_doubtful_barrier(tmp_path):
    """The roof is under the beam as it is drawn, and the barrier covers it at its high."""
    tower, barrier = TOWER | {"height": [5, 18], "access": "none"}, TOWER | {"mounted_on": "Tower", "access": "none"}
    site = load_site(write_site(tmp_path, buildings=[tower], fences=[LOCKED, barrier], site=REFLECTED))
    doubted = Unfenced(site.fences[1].enclosure, site.fences[1].table)
    assert assess(site).verdict == "compliant"
    assert unverified(assess(replace(site, doubts=(Doubt("doubtful-fence", "", "no.", "", ranges=(doubted,)),)))) == [
        "doubtful-fence"
    ]


def test_the_clearance_holds_with_the_roof_at_its_lowest(tmp_path):
    """At 45° from 12.7 m up, the underside is 100 m up at 87.3 + 2.4·√2 = 90.7 m."""
    result = assessed(tmp_path, [ON_HOST[0] | {"elevation": 45}], [HOST | {"height": [10, 40]}], site={"units": "m"})
    assert 90.7 <= metres(result.scope, "within") <= 93
    rows = {row.height_m: row.distance_m for row in clearances(result)}
    assert 42.7 <= rows[50] <= 44
