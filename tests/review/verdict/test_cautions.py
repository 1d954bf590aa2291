import numpy as np
from kit import box, codes, message, unverified, write_terrain
from verdict_kit import LOCKED, assessed


def test_a_hill_obstructs_and_casts_no_shadow(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 60 * np.exp(-(((n - 100) / 15) ** 2)))
    result = assessed(tmp_path, fences=[LOCKED], terrain=terrain)
    assert codes(result).count("public-ground") == 2  # both flanks
    assert "north" in message(result, "obstructed-by-terrain")


def test_margin_of_a_beam_just_under_the_limit(tmp_path):
    result = assessed(tmp_path, [{"power": 17}], fences=[LOCKED])  # 0.9085 mW/cm²
    assert "0.41 dB under the public limit" in message(result, "close-to-limit")


def test_a_taller_part_of_the_host_is_an_obstruction(tmp_path):
    host = {"name": "Host", "offsets": box(-15, -15, 15, 15), "height": 10}
    parts = [host, host | {"offsets": box(-5, 8, 5, 15), "height": 25}]
    assert "obstructed-by-building" not in codes(assessed(tmp_path, [{"mounted_on": "Host"}], [host]))
    assert 'a taller part of "Host"' in message(
        assessed(tmp_path, [{"mounted_on": "Host"}], parts), "obstructed-by-building"
    )


def test_a_dish_inside_a_building_cannot_pass(tmp_path):
    shelter = {"offsets": box(-15, -15, 15, 15), "height": 10, "access": "none", "roof_access": "none"}
    assert unverified(assessed(tmp_path, buildings=[shelter])) == ["antenna-inside-building", "reflection"]
