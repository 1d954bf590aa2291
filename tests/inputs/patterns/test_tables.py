import math

import pytest
from inventory_kit import workbook
from kit import printed_json, write_site
from pattern_kit import DISH, YAGI, gains, lines, read

from radhaz_geo import InputError


def test_sidelobe_envelopes(tmp_path):
    (tmp_path / "maker.csv").write_text("Maker's data\nAngle (deg);Gain (dBi)\n1;29\n20;-3,5\n100;6,5\n180;-10\n")
    for sidelobes, gain in (("oet65", -10), ("25.209", 0), (25.209, 0), ("maker.csv", 6.5)):
        found = printed_json(
            "probe", write_site(tmp_path, [{"sidelobes": sidelobes, "elevation": 0}]), "--at", "200,0,2.7"
        )
        assert found["density_mw_cm2"] == pytest.approx(10 * 10 ** (gain / 10) / (4 * math.pi * 200**2), rel=1e-3)


def test_a_pattern_file_may_be_named_with_digits(tmp_path):
    (tmp_path / "2400.csv").write_text("Angle (deg),Gain (dBi)\n1,29\n20,-3.5\n100,6.5\n180,-10\n")
    path = write_site(tmp_path, [{"sidelobes": "2400.csv", "elevation": 0}])
    density_mw_cm2 = printed_json("probe", path, "--at", "200,0,2.7")["density_mw_cm2"]
    assert density_mw_cm2 == pytest.approx(10 * 10**0.65 / (4 * math.pi * 200**2), rel=1e-3)


def relative(dbi):
    return dbi - 53.2


@pytest.mark.parametrize(
    "text",
    [
        lines("{a},{v}"),
        "Angle Gain\n" + lines("{a}   {v}"),
        "# Maker X\n# Angle (deg)  Gain (dBd)\n" + lines("  {a} \t {v}", lambda dbi: dbi - 2.15),
        "Angle\tGain\n" + lines("{a}\t{v}"),
        lines("{a} {v}").replace(".", ","),
        lines("{a}°,{v} dBd", lambda dbi: dbi - 2.15),
        "Angle,Gain\n(deg),(dBd)\n" + lines("{a},{v}", lambda dbi: dbi - 2.15),
        "Model,X-38\nGain,53.2 dBi\nAngle,Level\n" + lines("{a},{v}", relative),
        *[
            head + lines("{a},{v}", convert)
            for header, convert in [
                ("Gain (dBi)", relative),
                ("Relative gain (dB)", relative),
                ("Relative gain (dB)", lambda dbi: 53.2 - dbi),
                ("dB down", lambda dbi: 53.2 - dbi),
                ("dB down", relative),
                ("Attenuation", lambda dbi: 53.2 - dbi),
                ("Relative power", lambda dbi: 10 ** (relative(dbi) / 10)),
                ("Linear", lambda dbi: 10 ** (dbi / 10)),
                ("Power (%)", lambda dbi: 100 * 10 ** (relative(dbi) / 10)),
            ]
            for head in (f"Angle,{header}\n", "")
        ],
        "Angle,Relative field\n" + lines("{a},{v}", lambda dbi: 10 ** (relative(dbi) / 20)),
        "Angle,Co-pol (dBi),Cross-pol (dBi)\n" + lines("{a},{v},-20"),
        "Angle,Cross-pol (dB),Co-pol (dB)\n" + lines("{a},-70,{v}", relative),
        "Angle,Co-pol (dB down),Cross-pol (dB down)\n" + lines("{a},{v},70", lambda dbi: 53.2 - dbi),
        "Angle,14.0 GHz,14.5 GHz\n" + lines("{a},-15,{v}"),
        "Theta (deg),Phi (deg),Gain (dBi),Phase (deg)\n" + lines("{a},90,{v},170"),
        "Frequency,Angle,Gain\n" + lines("14000,{a},{v}", lambda dbi: dbi - 1) + lines("14500,{a},{v}"),
        "Az angle,Gain,El angle,Gain\n" + lines("{a},-20,-{a},{v}"),
        "Azimuth cut\n" + lines("{a} {v}", lambda dbi: dbi - 2) + "Elevation cut\n" + lines("{a} {v}"),
        "Angle,Gain\n" + lines("{a},{v}", pattern=DISH | {360 - angle: dbi for angle, dbi in reversed(DISH.items())}),
        "Angle (rad),Gain\n" + lines("{a},{v}", pattern={math.radians(angle): dbi for angle, dbi in DISH.items()}),
    ],
    ids=lambda text: ascii(text[:45]),
)
def test_one_pattern_however_it_is_written(tmp_path, text):
    envelope, doubts, _ = read(tmp_path, text)
    assert gains(envelope) == pytest.approx(DISH, abs=0.02) and not doubts


def test_a_higher_cross_polar_lobe_counts(tmp_path):
    envelope, _, _ = read(tmp_path, "Angle,Co-pol (dBi),Cross-pol (dBi)\n" + lines("{a},{v},-4"))
    assert envelope.gain_dbi(90) == -4


def test_cuts_on_separate_sheets(tmp_path):
    cuts = {"Az": [["Angle", "Gain"], *DISH.items()], "El": [["Angle", "Gain"], *(DISH | {90: 2}).items()]}
    workbook(tmp_path / "p.xlsx", {"About": [["Invented"]]} | cuts)
    assert read(tmp_path, None, name="p.xlsx")[0].gain_dbi(90) == pytest.approx(2)


@pytest.mark.parametrize(
    ("text", "gain_dbi", "angle", "expected", "said"),
    [
        (lines("{a},{v}", lambda dbi: dbi - 10), 53.2, 10, 4, "raised by 10.0 dB"),
        (lines("{a},{v}", lambda dbi: dbi - 1, YAGI), 15, 15, 12, "raised by 1.0 dB"),
        ("10,-49.2\n48,-63.2\n180,-63.2\n", 53.2, 10, 4, "the higher reading"),
        ("20,-3.5\n48,-10\n180,-10\n", 53.2, 20, -3.5, "read as dBi"),
        ("1,29\n5,11.5\n9,-25\n", 53.2, 20, 32 - 25 * math.log10(20), "past 9°"),
        ("Angle,dBi\n60,-2\n180,-5\n", 15, 50, 15, "the full gain"),
    ],
)
def test_the_higher_reading_is_taken_and_is_no_doubt(tmp_path, text, gain_dbi, angle, expected, said):
    envelope, doubts, readings = read(tmp_path, text, gain_dbi)
    assert envelope.gain_dbi(angle) == pytest.approx(expected, abs=0.02) and said in readings and not doubts


@pytest.mark.parametrize(
    ("text", "gain_dbi", "code"),
    [
        (lines("{a},{v}"), 45, "pattern-mismatch"),
        (lines("{a},{v}", relative), 40, "pattern-mismatch"),
        ("0,15\n30,3\n90,-5\n", 15, "pattern-incomplete"),
        ("Angle,Gain,Run B\n" + lines("{a},{v},3"), 53.2, "pattern-unclear"),
    ],
)
def test_doubts(tmp_path, text, gain_dbi, code):
    assert read(tmp_path, text, gain_dbi)[1] == [code]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0,53\nl0,4\n20,0\n", "row 2"), ("0,53\n5,high\n", "row 2"), ("Angle,Gain\n", "fewer than two"), ("", "fewer")],
)
def test_a_bad_table_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"pattern.txt: .*{cause}"):
        read(tmp_path, text)


GRID = [(theta, phi, 10 - abs(theta - 90) / 9 - phi / 30) for phi in range(0, 181, 30) for theta in range(0, 181, 30)]
GRID_ROWS = "".join(f"{theta} {phi} {gain:.2f}\n" for theta, phi, gain in GRID)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Field data in cuts\n -0.9E+02 0.1E+01 181 0.0E+00 3 1 2\n 0.3 0.1 1E-6 1E-6\n 0.2 0.4 1E-6 0\n", "GRASP"),
        ("VERSION: TICRA-EM-FIELD-V0.1\n++++\n1\n1 3 2 1\n", "GRASP"),
        ("  - - - RADIATION PATTERNS - - -\n THETA PHI VERT. HOR. TOTAL\n" + GRID_ROWS, "4NEC2"),
        ("Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi]\n" + GRID_ROWS, "theta-phi"),
        ("Theta,Phi,Gain\n" + GRID_ROWS.replace(" ", ","), "theta-phi"),
        ("Phi (deg),Theta (deg),Gain\n" + "".join(f"{p},90,{10 - p / 9}\n" for p in range(0, 181, 30)), "theta-phi"),
        (GRID_ROWS, "theta-phi"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(tmp_path, text, name):
    with pytest.raises(InputError, match=f"pattern.txt: it is .*{name}.* not read"):
        read(tmp_path, text)
