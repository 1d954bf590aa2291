import math

import pytest
from kit import printed_json, write_site

from radhaz_geo.rf.limits import PUBLIC
from radhaz_geo.rf.standards.fcc import FCC


@pytest.mark.parametrize(("mhz", "limit"), [(30, 0.2), (300, 0.2), (900, 0.6), (1500, 1), (100_000, 1)])
def test_limits(mhz, limit):
    assert FCC.limit_mw_cm2(PUBLIC, mhz * 1e6) == pytest.approx(limit)


def test_shares_of_different_limits_add(tmp_path):
    low = {"frequency": "900 MHz", "gain": None, "efficiency": 0.6, "elevation": 0}
    found = printed_json("probe", write_site(tmp_path, [low, low | {"frequency": 14}]), "--at", "0,3,2.7")
    near_field = 4 * 0.6 * 100 / (math.pi * 1.2**2) / 10
    assert found["density_mw_cm2"] == pytest.approx(2 * near_field)
    assert found["percent_of_limit"]["public"] == pytest.approx(100 * near_field * (1 / 0.6 + 1))
    assert found["percent_of_limit"]["occupational"] == pytest.approx(100 * near_field * (1 / 3 + 1 / 5))
