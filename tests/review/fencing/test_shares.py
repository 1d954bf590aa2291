import pytest
from fencing_kit import TOWER, review
from kit import write_site


def test_shares(tmp_path):
    antennas = [
        {"power": w, "operator": o, "mount_height": 5} for w, o in ((13, "A"), (9, "B"), (0.6, "B"), (0.5, "C"))
    ]
    [shared] = review(write_site(tmp_path, antennas, [TOWER]))[1]["shares"]
    each = [(share["percent"], share["over_5_percent"]) for share in shared["antennas"]]
    assert each == [(pytest.approx(5.344 * watts, rel=0.002), watts > 1) for watts in (13, 9, 0.6, 0.5)]
    assert [(s["operator"], s["over_5_percent"]) for s in shared["operators"]] == [
        ("A", True),
        ("B", True),
        ("C", False),
    ]
