import csv
import math

import pytest
from fencing_kit import review
from kit import write_site
from pyproj import Geod


def test_the_setting_out_table_closes(tmp_path):
    out, _ = review(write_site(tmp_path, [{"name": "=cmd()", "offset": [20, -10]}]))
    rows = list(csv.DictReader((out / "fence.csv").open()))
    geod = Geod(ellps="WGS84")
    antenna = geod.fwd(-100, 40, math.degrees(math.atan2(20, -10)), math.hypot(20, 10))[:2]
    for row, after in zip(rows, rows[1:] + rows[:1], strict=True):
        here, there = ((float(r["longitude"]), float(r["latitude"])) for r in (row, after))
        bearing, _, distance = geod.inv(*antenna, *here)
        assert (bearing % 360, distance) == pytest.approx(
            (float(row["bearing_deg"]), float(row["distance_m"])), abs=0.03
        )
        assert geod.inv(*here, *there)[2] == pytest.approx(float(row["run_ft"]) * 0.3048, abs=0.01)
        assert row["antenna"] == "'=cmd()"
