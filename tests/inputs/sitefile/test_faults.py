import pytest
from kit import box, refusal, run, write_site
from sitefile_kit import CLEAN


def test_all_faults_at_once(tmp_path):
    antennas = [
        {"diamter": 2, "diameter": None, "power": "100 furlongs", "elevation": 95},
        {"gain": 61, "mount_height": None},
    ]
    buildings = [{"file": "missing.gpkg"}, {"name": "Shed", "offsets": box(0, 0, 1, 1), "roof_access": "maybe"}]
    lines = run("map", write_site(tmp_path, antennas, buildings, fense={}), code=2).stderr.splitlines()
    expected = [
        '"fense". The nearest known one is "fence"',
        'is "diameter"',
        "furlongs",
        "elevation",
        "roof_access",
        "51.1 dBi at most",
        "mount_height",
        "missing.gpkg",
    ]
    assert len(lines) == len(expected)
    for line, part in zip(lines, expected, strict=True):
        assert "site.toml" in line and part in line


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (('"100 W"', "100 W"), 'line 10 (power = 100 W): the value needs quotes. Write power = "100 W"'),
        (('"ES-1"', '"ES-1'), "line 7"),
        (("efficiency", "power"), "given twice"),
        (("[site]\n", ""), "outside any table"),
        (("0.6", "nan"), "finite"),
        (("0.6", "[" * 5000), "nested too deeply"),
        (('"100 W"', '"1e30 W"'), "outside the range"),
        (("longitude = -83.23499", ""), "longitude is missing"),
        (("[[antenna]]", "[[antenna]]\nrim_height = 2"), "both given"),
        (("[[antenna]]", '[[antenna]]\nmounted_on = "Barn"'), 'no building is named "Barn"'),
        (("[[antenna]]", "[[antenna]]\nfeed_diameter = 43.8"), "A bare number is meters"),
        (("[[antenna]]", "[[antenna]]\nlatitude = 42.466\nlongitude = 83.235"), "sign looks wrong"),
    ],
)
def test_faults_name_their_cause(tmp_path, edit, cause):
    (tmp_path / "bad.toml").write_text(CLEAN.replace(*edit), encoding="utf-8")
    assert cause in refusal(tmp_path / "bad.toml")


def test_swapped_corners_are_noticed(tmp_path):
    assert "swapped" in refusal(
        write_site(tmp_path, site={"longitude": -80}, fences=[{"coordinates": box(40, -80, 40.001, -80.001)}])
    )
