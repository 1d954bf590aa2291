import pytest
from kit import printed_json, write_site
from rf_kit import YAGI


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
def test_a_yagis_distances(tmp_path, method):
    [found] = printed_json("study", write_site(tmp_path, [YAGI | {"length": 0}]), "--method", method)["antennas"]
    assert (
        found["on_axis_distance_m"]
        == found["clearance_m"]
        == pytest.approx({"public": 20.18, "occupational": 9.02}, abs=0.005)
    )
    assert (found["type"], found["near_field_extent_m"], found["diameter_m"]) == ("yagi", None, None)


@pytest.mark.parametrize(
    ("keys", "at", "expected"),
    [
        *(({"length": 5.7}, at, 2.320) for at in ("10,0,2.7", "0,-10,2.7", "0,0,12.7")),
        ({"length": 5.7, "azimuth": 0, "elevation": 5}, "0,-10,2.7", 2.320),
        ({"length": 5.7, "reflection": 1}, "10,0,2.7", 2.320 / 2.56),
        ({"length": 5.7, "type": "other", "gain": None, "power": None, "erp": "3548.6 W"}, "10,0,2.7", 2.320),
        ({"length": 5.7}, "1,0,2.7", 2.320 * (7.15 / 0.10918) ** 2),  # held at λ/2π
    ],
)
def test_the_level_around_it(tmp_path, keys, at, expected):
    assert printed_json("probe", write_site(tmp_path, [YAGI | keys]), f"--at={at}")["density_mw_cm2"] == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize(("type_", "per_gain"), [("yagi", 1 / 7), ("helix", 1 / 7), ("omni", 1 / 1.5), ("other", 0)])
def test_without_a_length_it_has_the_one_that_its_gain_needs(tmp_path, type_, per_gain):
    found = printed_json("study", write_site(tmp_path, [YAGI | {"type": type_, "gain": 10}]))
    assert found["antennas"][0]["length_m"] == pytest.approx(per_gain * 10 * 299.792 / 437, rel=1e-5)
    assert any("as needed for the stated gain" in text for text in found["assumptions"]) == bool(per_gain)


def test_beside_the_boom_a_pattern_does_not_count(tmp_path):
    (tmp_path / "p.csv").write_text("Angle,Gain (dBi)\n0,18.9\n20,8\n60,-5\n180,-5\n")
    path = write_site(tmp_path, [YAGI | {"length": 5.7, "azimuth": 0, "elevation": 0, "sidelobes": "p.csv"}])
    beside, beyond = (printed_json("probe", path, f"--at={x},0,2.7")["density_mw_cm2"] for x in (2.9, 3.85))
    assert beside == pytest.approx(2.320 * (7.15 / 0.10918) ** 2, rel=1e-3)
    assert beyond == pytest.approx(2.320 * 7.15**2 / 10**2.39, rel=1e-3)
