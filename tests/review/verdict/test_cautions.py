import numpy as np
from kit import codes, message, write_terrain
from verdict_kit import LOCKED, assessed


def test_a_hill_obstructs_and_casts_no_shadow(tmp_path):
    terrain = write_terrain(tmp_path, lambda e, n: 60 * np.exp(-(((n - 100) / 15) ** 2)))
    result = assessed(tmp_path, fences=[LOCKED], terrain=terrain)
    assert codes(result).count("public-ground") == 2  # both flanks
    assert "north" in message(result, "obstructed-by-terrain")


def test_margin_of_a_beam_just_under_the_limit(tmp_path):
    result = assessed(tmp_path, [{"power": 17}], fences=[LOCKED])  # 0.9085 mW/cm²
    assert "0.41 dB under the public limit" in message(result, "close-to-limit")
