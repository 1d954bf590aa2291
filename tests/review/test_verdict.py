import math
import re

import numpy as np
import pytest
from kit import ROOT, box, codes, message, write_site, write_terrain

from radhaz_geo import assess, caps, load_site

COMPOUND = {"name": "Compound", "offsets": box(-6, -6, 6, 8)}
LOCKED = COMPOUND | {"access": "none"}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60)}


def assessed(folder, *arguments, **tables):
    return assess(load_site(write_site(folder, *arguments, **tables)))


def metres(text, after):
    return float(re.search(rf"{after} ([\d.,]+) m", text)[1].replace(",", ""))


@pytest.mark.parametrize(
    ("fences", "verdict"), [([], "exceeds"), ([COMPOUND], "controls-needed"), ([LOCKED], "compliant")]
)
def test_access_decides(tmp_path, fences, verdict):
    result = assessed(tmp_path, fences=fences)
    assert result.verdict == verdict
    assert result.zones.violation.any() == (verdict != "compliant")
    assert result.zones.crs == "EPSG:4326"


def test_southfield_breaches_its_fence():
    result = assess(load_site(ROOT / "sites/southfield.toml"))
    assert codes(result) == ["public-ground", "gain-efficiency-mismatch", "close-to-limit"]
    assert re.search(
        r'past the south side of fence "Compound", and crosses its west side;.*132% of', result.findings[0].message
    )
    assert "to 603 m" in message(result, "close-to-limit")


@pytest.mark.parametrize(("north", "verdict"), [(5.10, "compliant"), (5.08, "exceeds")])
def test_the_verdict_is_sharper_than_the_outline(tmp_path, north, verdict):
    """The zone ends at 5.094 m."""
    assert assessed(tmp_path, fences=[LOCKED | {"offsets": box(-6, -6, 6, north)}]).verdict == verdict


def test_a_tower_in_the_beam(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER | {"height": 60}], fences=[LOCKED])
    assert result.verdict == "exceeds"
    inside = result.zones.query("surface == 'interior' and limit == 'public'").iloc[0]
    half = 2.4 / math.cos(math.radians(20))
    assert 0 <= 2.7 + 50 * math.tan(math.radians(20)) - half - inside.from_height_m <= 0.12
    assert 0 <= inside.to_height_m - (2.7 + 60 * math.tan(math.radians(20)) + half) <= 0.12
    assert inside.peak_percent == pytest.approx(534.4, rel=0.01)
    assert re.search(r'inside "Tower", 50.0 m .* north .*floors 5 to 10', message(result, "public-interior"))
    assert 'obstructed by "Tower"' in message(result, "obstructed-by-building")


def test_attenuation_is_for_the_interior_alone(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER | {"height": 22, "attenuation": "8 dB"}], fences=[LOCKED])
    assert set(result.zones.query("violation").surface) == {"roof"}


def test_the_taller_of_two_footprints_has_the_roof(tmp_path):
    podium = {"name": "Podium", "offsets": box(-20, 40, 20, 70), "height": 21}
    zones = assessed(tmp_path, buildings=[podium, TOWER | {"height": 90}], fences=[LOCKED]).zones.to_crs(32614)
    roof, tower = (zones.query(f"building == '{n}' and limit == 'public'").union_all() for n in ("Podium", "Tower"))
    assert roof.area > 30 and roof.intersection(tower).area < 0.05


def test_unknown_height(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER], fences=[LOCKED])
    exact = 2.7 + 50 * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20)) - 2
    assert result.verdict == "unverified"
    assert 0 <= exact - metres(message(result, "unknown-height"), "from a height of") <= 0.35
    assumed = assessed(tmp_path, buildings=[TOWER | {"default_height": 10}], fences=[LOCKED])
    assert assumed.verdict == "compliant" and "exposed from a height" in message(assumed, "assumed-height")
    assert assessed(tmp_path, buildings=[TOWER | {"default_height": 30}], fences=[LOCKED]).verdict == "exceeds"


@pytest.mark.parametrize(("elevation", "verdict"), [(60, "unverified"), (68, "compliant")])
def test_unknown_height_matters_under_100_m(tmp_path, elevation, verdict):
    assert assessed(tmp_path, [{"elevation": elevation}], [TOWER], [LOCKED]).verdict == verdict


def test_a_beam_through_the_ground_floor_exceeds_whatever_the_height(tmp_path):
    assert (
        assessed(tmp_path, [{"elevation": 1}], [TOWER], [{"offsets": box(-9, -9, 9, 400), "access": "none"}]).verdict
        == "exceeds"
    )


def test_without_data_the_verdict_says_how_far_the_beam_stays_low(tmp_path):
    scope = assessed(tmp_path, [{"elevation": 45}], fences=[LOCKED]).scope
    assert scope.startswith("No buildings or terrain were given")
    assert 0 <= metres(scope, "as far as") - (97.3 + 2.4 * math.sqrt(2)) <= 3


def test_rooftop_antenna(tmp_path):
    host = {"name": "Host", "offsets": box(-15, -15, 15, 15), "height": "40 ft", "roof_access": "controlled"}
    site = load_site(
        write_site(tmp_path, [{"mounted_on": "Host"}], [host], terrain=write_terrain(tmp_path, lambda e, n: 0.05 * e))
    )
    assert site.antennas[0].source.position_m[2] == pytest.approx(12.192 + 2.7, abs=1e-3)
    result = assess(site)
    assert result.verdict == "controls-needed" and set(result.zones.surface) == {"roof"}
    assert "antenna-inside-building" in codes(assessed(tmp_path, buildings=[host]))


def test_a_hill_obstructs_and_casts_no_shadow(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 60 * np.exp(-(((n - 100) / 15) ** 2)))
    result = assessed(tmp_path, fences=[LOCKED], terrain=terrain)
    assert codes(result).count("public-ground") == 2  # both flanks
    assert "north" in message(result, "obstructed-by-terrain")


@pytest.mark.parametrize(("half_width", "verdict"), [(4, "compliant"), (30, "unverified")])
def test_voids(tmp_path, half_width, verdict):
    def height(east, north):
        return np.where((abs(east) < half_width) & (abs(north - 80) < half_width), -9999, 100 + 0.1 * north)

    site = load_site(
        write_site(
            tmp_path,
            fences=[LOCKED | {"offsets": box(-9, -9, 9, 12)}],
            terrain=write_terrain(tmp_path, height, nodata=-9999),
        )
    )
    assert assess(site).verdict == verdict
    if verdict == "compliant":
        assert "4 cells in small voids" in site.warnings[0]
        assert site.ground.height_m(1, 81) == pytest.approx(8.1, abs=0.01)


def test_past_the_rasters_edge_is_a_gap_and_not_sea_level(tmp_path):
    result = assessed(tmp_path, fences=[LOCKED], terrain=write_terrain(tmp_path, lambda e, n: 900, half=100))
    assert result.verdict == "unverified" and 98 <= metres(message(result, "terrain-gap"), "edge, from") <= 100


def test_margin_of_a_beam_just_under_the_limit(tmp_path):
    result = assessed(tmp_path, [{"power": 17}], fences=[LOCKED])  # 0.9085 mW/cm²
    assert "0.41 dB under the public limit" in message(result, "close-to-limit")


def test_a_sweeps_finding_names_the_pointing(tmp_path):
    sweep = {"azimuth": [300, 60], "elevation": [15, 90]}
    result = assessed(
        tmp_path,
        [sweep],
        [{"name": "Tower", "offsets": box(35, 35, 38, 38), "height": 40}],
        [LOCKED | {"offsets": box(-9, -9, 9, 9)}],
    )
    assert 41 < float(re.search(r"worst at azimuth ([\d.]+)°", message(result, "public-interior"))[1]) < 49


def test_a_zone_cut_short_is_never_compliant(tmp_path, monkeypatch):
    monkeypatch.setattr(caps, "ENGINE_WORK", 0)
    monkeypatch.setattr(caps, "ENGINE_WORK_PER_ANTENNA", 3000)
    result = assessed(tmp_path, fences=[LOCKED])
    assert result.verdict == "unverified" and "cut-short" in codes(result)
    assert result.zones.to_crs(32614).union_all().area > 25.6
