import math

import pytest
from kit import printed_json, write_site


def test_sidelobe_envelopes(tmp_path):
    (tmp_path / "maker.csv").write_text("Maker's data\nAngle (deg);Gain (dBi)\n1;29\n20;-3,5\n100;6,5\n180;-10\n")
    for sidelobes, gain in (("oet65", -10), ("25.209", 0), (25.209, 0), ("maker.csv", 6.5)):
        found = printed_json(
            "probe", write_site(tmp_path, [{"sidelobes": sidelobes, "elevation": 0}]), "--at", "200,0,2.7"
        )
        assert found["density_mw_cm2"] == pytest.approx(10 * 10 ** (gain / 10) / (4 * math.pi * 200**2), rel=1e-3)
