import re

import pytest
from exhibit_kit import CONCLUSIONS, FENCE, exhibit
from kit import box, table, write_site


@pytest.mark.parametrize(
    ("fences", "buildings", "verdict"),
    [
        ([], [], "exceeds"),
        ([FENCE], [{"offsets": box(-9, 50, 9, 60)}], "unverified"),
        ([FENCE], [], "controls-needed"),
        ([FENCE | {"access": "none"}], [], "compliant"),
    ],
)
def test_compliance_is_claimed_only_when_shown(tmp_path, fences, buildings, verdict):
    _, text = exhibit(write_site(tmp_path, [{}], buildings, fences))
    assert CONCLUSIONS[verdict] in text
    assert ("complies" in text) == (verdict == "compliant")
    stated = text.partition("Measures stated by the applicant")[2].partition("3.2")[0]
    assert ("The applicant has stated no measures" in stated) == (not fences)
    assert not re.search("Signs are posted|locked out before|switched off|adequate", stated)


def test_measures_come_from_the_site_file(tmp_path):
    _, text = exhibit(write_site(tmp_path, filing={"measures": ["Staff are trained yearly."]}))
    assert "Staff are trained yearly." in text and "stated no measures" not in text


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [({"elevation": 5, "rim_height": 4}, "compliant"), ({}, "exceeds"), ({"rim_height": 9}, "unverified")],
)
def test_a_station_with_no_fixed_position(tmp_path, keys, verdict):
    (tmp_path / "truck.toml").write_text(
        table("[[antenna]]", {"diameter": 2.35, "frequency": 14.25, "power": 339, "gain": 49} | keys)
    )
    _, text = exhibit(tmp_path / "truck.toml")
    for part in (CONCLUSIONS[verdict], "Unreferenced", "At each location, every roof", "Side views"):
        assert part in text
    assert "True north" not in text


def test_many_roofs_crowd_out_no_other_advice(tmp_path):
    sheds = [{"name": f"Shed {n}", "offsets": box(-1, 10 + 2 * n, 1, 11 + 2 * n), "height": 9} for n in range(32)]
    _, text = exhibit(write_site(tmp_path, [{"elevation": 0, "mount_height": 9}], sheds))
    for part in (
        "25 more, by a locked access",
        "A fence cannot protect the interior",
        "The transmitter is switched off before",
    ):
        assert part in text
