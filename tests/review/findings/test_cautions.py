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
    assert "0.41 dB below the public limit" in message(result, "close-to-limit")


def test_a_taller_part_of_the_host_is_an_obstruction(tmp_path):
    host = {"name": "Host", "offsets": box(-15, -15, 15, 15), "height": 10}
    parts = [host, host | {"offsets": box(-5, 8, 5, 15), "height": 25}]
    assert "obstructed-by-building" not in codes(assessed(tmp_path, [{"mounted_on": "Host"}], [host]))
    assert 'a taller part of "Host"' in message(
        assessed(tmp_path, [{"mounted_on": "Host"}], parts), "obstructed-by-building"
    )


def test_each_antenna_is_told_of_its_own_nearest_obstruction(tmp_path):
    dishes = [
        {"name": name, "azimuth": azimuth, "offset": [azimuth / 30, 0]}
        for name, azimuth in (("N", 0), ("E", 90), ("S", 180))
    ]
    whip = {
        "name": "Whip",
        "type": "omni",
        "diameter": None,
        "length": 1,
        "frequency": 440,
        "gain": 3,
        "offset": [-6, 0],
    }
    towers = {"Far": box(-5, 60, 5, 70), "Near": box(-5, 30, 5, 40), "South": box(0, -40, 12, -30)}
    buildings = [{"name": name, "offsets": corners, "height": 40} for name, corners in towers.items()]
    result = assessed(tmp_path, [whip | {"azimuth": None, "elevation": None}, *dishes], buildings)
    found = {own.antennas: own for own in result.findings if own.code == "obstructed-by-building"}
    assert {names: own.building for names, own in found.items()} == {("N",): "Near", ("S",): "South"}
    assert "30.0 m (98.4 ft) away. It also strikes 1 other building" in found["N",].message


def test_a_dish_inside_a_building_cannot_pass(tmp_path):
    shelter = {"offsets": box(-15, -15, 15, 15), "height": 10, "access": "none", "roof_access": "none"}
    assert unverified(assessed(tmp_path, buildings=[shelter])) == ["antenna-inside-building", "reflection"]
