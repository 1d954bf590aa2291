import pytest
from kit import box, codes, write_site, write_terrain
from verdict_kit import LOCKED, TOWER, assessed

from radhaz_geo import assess, load_site


def test_attenuation_is_for_the_interior_alone(tmp_path):
    result = assessed(tmp_path, buildings=[TOWER | {"height": 22, "attenuation": "8 dB"}], fences=[LOCKED])
    assert set(result.zones.query("violation").surface) == {"roof"}


def test_the_taller_of_two_footprints_has_the_roof(tmp_path):
    podium = {"name": "Podium", "offsets": box(-20, 40, 20, 70), "height": 21}
    zones = assessed(tmp_path, buildings=[podium, TOWER | {"height": 90}], fences=[LOCKED]).zones.to_crs(32614)
    roof, tower = (zones.query(f"building == '{n}' and limit == 'public'").union_all() for n in ("Podium", "Tower"))
    assert roof.area > 30 and roof.intersection(tower).area < 0.05


def test_rooftop_antenna(tmp_path):
    host = {"name": "Host", "offsets": box(-15, -15, 15, 15), "height": "40 ft", "roof_access": "controlled"}
    site = load_site(
        write_site(tmp_path, [{"mounted_on": "Host"}], [host], terrain=write_terrain(tmp_path, lambda e, n: 0.05 * e))
    )
    assert site.antennas[0].source.position_m[2] == pytest.approx(12.192 + 2.7, abs=1e-3)
    result = assess(site)
    assert result.verdict == "controls-needed" and set(result.zones.surface) == {"roof"}
    assert "antenna-inside-building" in codes(assessed(tmp_path, buildings=[host]))
