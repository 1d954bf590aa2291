import math

import numpy as np
import pytest
from kit import box, codes, message, metres, write_site, write_terrain
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo import assess, load_site
from radhaz_geo.basics import caps


def test_unknown_height(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER], fences=[LOCKED])
    exact = 2.7 + 50 * math.tan(math.radians(20)) - 2.4 / math.cos(math.radians(20)) - 2
    assert result.verdict == "unverified"
    assert 0 <= exact - metres(message(result, "unknown-height"), 'complies if the height of "Tower" is under') <= 0.35
    assumed = assessed(tmp_path, buildings=[TOWER | {"default_height": 10}], fences=[LOCKED])
    assert assumed.verdict == "compliant" and "exceeded on its roof at a height" in message(assumed, "assumed-height")
    assert assessed(tmp_path, buildings=[TOWER | {"default_height": 30}], fences=[LOCKED]).verdict == "exceeds"


# Its 200 m² may be 3·√200 = 42.4 m tall. The beam's underside is 2 m over that at an elevation of 41.9°.
@pytest.mark.parametrize(("elevation", "verdict"), [(41.7, "unverified"), (42.1, "compliant")])
def test_unknown_height_matters_up_to_what_its_size_allows(tmp_path, elevation, verdict):
    result = assessed(tmp_path, [{"elevation": elevation}], [TOWER], [LOCKED])
    assert result.verdict == verdict and result.exposed_from_m == {0: pytest.approx(42.4, abs=0.7)}


def test_a_beam_through_the_ground_floor_exceeds_whatever_the_height(tmp_path):
    assert (
        assessed(tmp_path, [{"elevation": 1}], [TOWER], [{"offsets": box(-9, -9, 9, 400), "access": "none"}]).verdict
        == "exceeds"
    )


def test_without_data_the_verdict_says_how_far_the_beam_stays_low(tmp_path):
    scope = assessed(tmp_path, [{"elevation": 45}], fences=[LOCKED]).scope
    assert "No buildings were examined. The ground is assumed to be level." in scope
    assert 0 <= metres(scope, "Other structures within") - (97.3 + 2.4 * math.sqrt(2)) <= 3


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
    assert (
        result.verdict == "unverified" and 98 <= metres(message(result, "terrain-gap"), "Data is lacking from") <= 100
    )


def test_a_zone_cut_short_is_never_compliant(tmp_path, monkeypatch):
    monkeypatch.setattr(caps, "ENGINE_WORK", 0)
    monkeypatch.setattr(caps, "ENGINE_WORK_PER_ANTENNA", 3000)
    result = assessed(tmp_path, fences=[LOCKED])
    assert result.verdict == "unverified" and "cut-short" in codes(result)
    assert result.zones.to_crs(32614).union_all().area > 25.6
