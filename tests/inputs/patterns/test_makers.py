import math

import pytest
from pattern_kit import DISH, gains, lines, read


def nsma(units, gain, convert):
    cut = "PATCUT:,AZ\nPOLARI:,{}\nNUPOIN:,11\nFSTLST:,0,180\n"
    return (
        f"REVNUM:,NSMA WG16.99.050\nGUNITS:,{units}\nMDGAIN:,{gain}\nELTILT:,0\nNUMCUT:,2\n"
        + cut.format("H/V")
        + lines("{a},{v},", lambda dbi: convert(-15))
        + cut.format("V/V")
        + lines("{a},{v},170", convert)
        + "ENDFIL:,EOF\n"
    )


def msi(gain="12.85", tilt_deg=0, tilt="ELECTRICAL"):
    """A 15 dBi antenna with the usual parabolic lobes, 60° by 20°."""

    def cut(width_deg, peak_deg):
        off_deg = [(angle - peak_deg + 180) % 360 - 180 for angle in range(360)]
        return "".join(f"{angle} {min(12 * (off / width_deg) ** 2, 25):.3f}\n" for angle, off in enumerate(off_deg))

    return f"NAME X\nGAIN {gain}\nTILT {tilt}\nHORIZONTAL 360\n{cut(60, 0)}VERTICAL 360\n{cut(20, tilt_deg)}"


@pytest.mark.parametrize(
    "text",
    [
        nsma("DBI/DBR", 53.2, lambda dbi: dbi - 53.2),
        nsma("DBD/DBR", 51.05, lambda dbi: dbi - 53.2),
        nsma("DBI/DBI", 53.2, lambda dbi: dbi),
        nsma("DBD/DBD", 51.05, lambda dbi: dbi - 2.15),
        nsma("DBI/LIN", 53.2, lambda dbi: 10 ** ((dbi - 53.2) / 10)),
    ],
    ids=range(5),
)
def test_nsma(tmp_path, text):
    envelope, doubts, _ = read(tmp_path, text, name="dish.adf")
    assert gains(envelope) == pytest.approx(DISH, abs=0.02) and not doubts


@pytest.mark.parametrize("gain", ["12.85", "12.85 dBd", "15 dBi"])
def test_msi(tmp_path, gain):
    envelope, doubts, _ = read(tmp_path, msi(gain), 14, "yagi.msi")
    assert [envelope.gain_dbi(a) for a in (0, 30, 60, 180)] == pytest.approx([15, 12, 3, -10], abs=0.02) and not doubts


@pytest.mark.parametrize("text", [msi(tilt_deg=8), msi(tilt="8")], ids=["in the cut", "stated"])
def test_a_tilted_beam_is_covered_off_both_planes(tmp_path, text):
    envelope, _, said = read(tmp_path, text, 15, "yagi.pln")
    for azimuth_deg in range(0, 90, 5):
        off_axis_deg = math.degrees(math.acos(math.cos(math.radians(azimuth_deg)) * math.cos(math.radians(8))))
        assert envelope.gain_dbi(off_axis_deg) >= 15 - 12 * (azimuth_deg / 60) ** 2 - 0.01
    assert "tilted by 8°" in said


def test_files_that_are_cut_short_or_for_another_antenna(tmp_path):
    whole = nsma("DBI/DBR", 53.2, lambda dbi: dbi - 53.2)
    assert read(tmp_path, whole[: whole.rindex("48,")])[1] == ["pattern-incomplete"]
    assert read(tmp_path, msi().partition("VERTICAL")[0], 15)[1] == ["pattern-incomplete"]
    assert read(tmp_path, whole, 45)[1] == ["pattern-mismatch"]
