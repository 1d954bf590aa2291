import pytest
from kit import printed_json, write_site
from rf_kit import YAGI


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
def test_a_yagis_distances(tmp_path, method):
    [found] = printed_json("study", write_site(tmp_path, [YAGI]), "--method", method)["antennas"]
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
