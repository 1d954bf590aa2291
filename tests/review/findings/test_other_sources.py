"""Third parties and the ambient level. In its near field, the dish gives 4ηP/A = 5.747% of the limit for each watt."""

import json
import math

import pytest
from exhibit_kit import exhibit
from kit import box, codes, mapped, printed_json, read_features, refusal, write_site
from verdict_kit import assessed

from radhaz_geo.review.fencing.review import FenceReview

SHARE_PER_W = 4 * 0.65 / (math.pi * 1.2**2) / 10
DISH = {"gain": None, "efficiency": 0.65, "feed_diameter": 0.14, "mount_height": 6}
FLATS = {"name": "Flats", "offsets": box(-10, 30, 10, 40), "height": 30}
# It gives 2.56·1.64·ERP/4πr², which is the limit at 5.78 m. It hangs on the beam's axis, 2 m from the wall.
CELL = {"name": "Cell", "type": "other", "third_party": True, "frequency": "1900 MHz", "erp": "1000 W", "length": 0}
CELL |= dict.fromkeys(("diameter", "power", "gain", "azimuth", "elevation")) | {"offset": [0, 28], "mount_height": 16.2}


def giving(share):
    return DISH | {"power": share / SHARE_PER_W}


def severe(result):
    return [finding.code for finding in result.findings if finding.severity != "note"]


@pytest.mark.parametrize(
    ("share", "ambient", "verdict"),
    [(0.69, "30%", "compliant"), (0.71, "30%", "exceeds"), (0.049, "120 %", "compliant"), (0.051, "120%", "exceeds")],
)
def test_the_ambient_level_is_added_where_the_station_gives_over_5_percent(tmp_path, share, ambient, verdict):
    result = assessed(tmp_path, [giving(share)], [FLATS], site={"ambient": ambient, "ambient_source": "A survey"})
    assert result.verdict == verdict and any("A survey" in text for _, text in result.assumptions)
    assert ("other-source" in codes(result)) == ambient.startswith("120")


def test_walls_lower_the_beam_but_not_the_ambient_level(tmp_path):
    result = assessed(tmp_path, [giving(5)], [FLATS | {"attenuation": 10}], site={"ambient": "60%"})
    [zone] = [zone for zone in result.local_zones if zone.place.kind.is_indoors]
    assert zone.peak == pytest.approx(0.5 + 0.6, rel=0.01)


def test_buildings_are_read_as_far_as_the_ambient_level_makes_the_beam_matter(tmp_path):
    """The far field starts at 164 m with 42.8% of the near field's level, which is down to 10% at 340 m."""
    tower = {"name": "Tower", "offsets": box(-10, 320, 10, 330), "height": 140}
    assert assessed(tmp_path, [giving(1)], [tower], site={"ambient": "90%"}).verdict == "exceeds"


@pytest.mark.parametrize(("share", "findings"), [(0.049, []), (0.051, ["public-interior"])])
def test_the_station_answers_for_a_third_party_s_excess_only_over_5_percent(tmp_path, share, findings):
    result = assessed(tmp_path, [giving(share), CELL], [FLATS])
    [note] = [finding for finding in result.findings if finding.code == "other-source"]
    assert severe(result) == findings and note.antennas == ("Cell",)
    assert result.headline.startswith("Except where other sources are responsible") == (not findings)


@pytest.mark.parametrize(("named", "is_noted"), [((), True), (("--antenna", "Cell"), False)])
def test_a_what_if_changes_a_third_party_s_antenna_only_when_it_is_named(tmp_path, named, is_noted):
    """On the wall, 100 W into 12 dBi gives 8 times the limit, and 0.5 W gives 4% of it."""
    cell = CELL | {"erp": None, "power": "100 W", "gain": "12 dBi"}
    path = write_site(tmp_path, [giving(0.01), cell], [FLATS])
    summary = printed_json("map", path, "--out", tmp_path / "out", "--power", "0.5 W", *named)
    assert ("other-source" in [finding["code"] for finding in summary["findings"]]) == is_noted


def test_a_zone_has_the_level_of_all_sources_and_the_share_of_each(tmp_path):
    out = mapped(
        write_site(tmp_path, [giving(0.3), CELL], [FLATS], site={"ambient": "10%"}), "--also", "kmz,dxf,gpkg,png"
    )
    summary = json.loads((out / "summary.json").read_text())
    cell_percent = 100 * 2.56 * 1.641 * 1000 / (4 * math.pi * 2**2) / 10
    assert summary["public_peak_percent"] == pytest.approx(30 + cell_percent + 10, rel=0.01)
    shares = [(each["antenna"], each["third_party"], each["percent"]) for each in summary["findings"][0]["shares"]]
    assert shares == [("ES-1", False, 30), ("Cell", True, pytest.approx(cell_percent, rel=0.01)), (None, True, 10)]
    assert [own["third_party"] for _, own in read_features(out / "zones.geojson", kind="antenna")] == [False, True]
    # The station's zone is its beam, 2.4 m to each side of the axis. The third party's goes on to either side.
    [(zone, _)] = read_features(out / "zones.geojson", kind="zone", limit="public")
    [(others, _)] = read_features(out / "zones.geojson", kind="other_source_zone")
    assert zone.bounds[2] == pytest.approx(2.45, abs=0.06) and others.bounds[2] > 5


def test_a_height_is_a_doubt_only_where_the_station_would_answer(tmp_path):
    unsure = FLATS | {"height": [5, 16]}
    assert severe(assessed(tmp_path, [giving(0.04), CELL | {"mount_height": 20}], [unsure])) == []
    assert severe(assessed(tmp_path, [giving(0.06), CELL | {"mount_height": 20}], [unsure])) == ["uncertain-height"]


def test_remedies_and_margins_change_only_the_station(tmp_path):
    [cure] = FenceReview(assessed(tmp_path, [giving(0.3), CELL], [FLATS])).cures
    assert cure.antenna.name == "ES-1" and 0.98 <= cure.power.power_w * SHARE_PER_W / 0.05 <= 1
    margins = FenceReview(assessed(tmp_path, [giving(0.025), CELL], [FLATS])).margins
    assert 2.85 <= margins.power_db.size <= 10 * math.log10(2)


def test_a_third_party_stays_in_place_while_the_station_is_moved(tmp_path):
    """The beam is 4.8 m wide, and meets the third party's zone once it is moved east by a little over 2 m."""
    beside = CELL | {"offset": [10, 28]}
    margin_m = FenceReview(assessed(tmp_path, [giving(0.1), beside], [FLATS])).margins.position_m.size
    reach_m = math.sqrt(2.56 * 1.641 * 1000 / (4 * math.pi * 10 * 0.9) - 2**2)
    assert 0.3 * (10 - reach_m - 2.4) < margin_m <= 10 - reach_m - 2.4


def test_what_if_flags_and_the_probe(tmp_path):
    path = write_site(tmp_path, [giving(0.3), CELL], site={"ambient": "10%"})
    probed = printed_json("probe", path, "--at", "0,38,16.2", "--power", "1W")
    dish, cell = (antenna["percent_of_limit"]["public"] for antenna in probed["antennas"])
    assert cell == pytest.approx(100 * 2.56 * 1.641 * 1000 / (4 * math.pi * 10**2) / 10, rel=0.01)
    assert probed["percent_of_limit"]["public"] == pytest.approx(dish + cell + 10, rel=1e-4)


def test_the_exhibit_keeps_them_apart_or_says_that_none_was_counted(tmp_path):
    text = exhibit(write_site(tmp_path, [giving(0.04), CELL], [FLATS]))[1]
    assert "the station complies" in text and "Antennas of third parties" in text and "Antenna Cell" not in text
    alone = exhibit(write_site(tmp_path, [giving(0.04)], [FLATS]))[1].partition("Introduction")[0]
    assert "No other source of radio-frequency exposure was included" in alone


@pytest.mark.parametrize(
    ("antennas", "site", "words"),
    [
        ([CELL], {}, "every antenna is marked third_party"),
        ([{}], {"ambient": 0.5}, "is not a percentage"),
        ([{}], {"ambient": "-5%"}, "ambient:"),
        ([{}], {"ambient": "0.2 mW/cm2"}, "is not a percentage"),
        ([{}], {"ambient_source": "A survey"}, "without a level"),
    ],
)
def test_what_is_refused(tmp_path, antennas, site, words):
    assert words in refusal(write_site(tmp_path, antennas, site=site))
