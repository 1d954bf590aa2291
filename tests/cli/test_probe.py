import pytest
from kit import printed_json, run, write_site, write_terrain


def test_probe(tmp_path):
    path = write_site(tmp_path, [{"elevation": 0}], terrain=write_terrain(tmp_path, lambda e, n: 50 - 0.1 * n))
    assert printed_json("probe", path, "--at", "0,100,12.7")["density_mw_cm2"] == pytest.approx(
        5.344 * 68.45 / 100, rel=1e-3
    )
    assert printed_json("probe", path, "--at", "0,100,2.7")["density_mw_cm2"] < 0.01
    by_position = printed_json("probe", path, "--lat", "40 00 03.2422 N", "--lon", "-100", "--height", "41' 8\"")
    assert by_position["percent_of_limit"]["occupational"] == pytest.approx(73.2, abs=0.1)
    assert "The level exceeds the public limit." in run("probe", path, "--at", "-1,100,12.7").stdout
    behind = printed_json("probe", path, "--at", "0,-350,0")["antennas"][0]
    assert behind["range_m"] == pytest.approx((350**2 + (35 - 2.7) ** 2) ** 0.5, abs=0.01)
    assert "EAST,NORTH,UP" in run("probe", path, "--at", "1,2", code=2).stderr
