import math

import pytest
from kit import box, printed_json, refusal, run, write_site, write_terrain
from pyproj import Geod

from radhaz_geo import load_site

CLEAN = """[site]
name = "Café d'Été"
latitude = "42°27′59.29″ N"  # as filed
longitude = -83.23499

[[antenna]]
name = "ES-1"
diameter = "7'6\\""
frequency = "14.25 GHz"
power = "100 W"
efficiency = 0.6
arc = ["139W", "72W"]
mount_height = "10 ft"
""".replace("′", "'").replace("″", '\\"')


def essence(path):
    site = load_site(path)
    return site.name, site.frame, site.antennas


@pytest.mark.parametrize(
    "saved",
    [
        *[
            CLEAN.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252", "mac_roman")
        ],
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace('\\"', '"').encode(),
        CLEAN.replace('\\"', "”")
        .replace('= "', "= “")
        .replace('["139W", "72W"]', "[“139W”, “72W”]")
        .replace('"', "”")
        .encode(),
        CLEAN.replace("[site]", "[Site]")
        .replace("[[antenna]]", "[ANTENNA]")
        .replace("mount_height", "Mount-Height")
        .encode(),
        CLEAN.replace(" = ", "\u00a0=\u00a0").replace("-83", "−83").encode(),
    ],
)
def test_as_saved_and_typed(tmp_path, saved):
    (tmp_path / "clean.toml").write_text(CLEAN, encoding="utf-8")
    (tmp_path / "saved.toml").write_bytes(saved)
    assert essence(tmp_path / "saved.toml") == essence(tmp_path / "clean.toml")


@pytest.mark.parametrize(
    "written",
    [r'"new\terrain\DEM.tif"', r'"new\\terrain\\dem.tif"', r"'new\terrain\dem.tif'", r"“.\new\terrain\dem.tif”"],
)
def test_windows_paths(tmp_path, written):
    (tmp_path / "new/terrain").mkdir(parents=True)
    write_terrain(tmp_path / "new/terrain", lambda e, n: 123)
    path = write_site(tmp_path)
    path.write_text(f'{path.read_text()}[terrain]\nfile = {written}\nunit = "m"\n', encoding="utf-8")
    assert load_site(path).ground.origin_m == 123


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
        (("[[antenna]]", "[[antenna]]\nfeed_diameter = 43.8"), "A bare number is metres"),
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


def test_nad27_is_shifted_and_says_how(tmp_path):
    """Meades Ranch, the origin of NAD27, at its published position in both datums (Wikipedia, from NGS data)."""
    site = load_site(
        write_site(tmp_path, site={"latitude": "39 13 26.686 N", "longitude": "98 32 30.506 W", "datum": "NAD 27"})
    )
    published = (-(98 + 32 / 60 + 31.746 / 3600), 39 + 13 / 60 + 26.712 / 3600)
    assert Geod(ellps="WGS84").inv(*published, site.frame.longitude_deg, site.frame.latitude_deg)[2] < 10
    assert "NAD27 to WGS 84" in site.datum_operation and "accurate to" in site.datum_operation


def test_datums_need_a_real_transformation(tmp_path):
    for latitude, longitude in ((21.67, -158.03), (13.42, 144.75)):
        assert "no transformation from NAD27" in refusal(
            write_site(tmp_path, site={"latitude": latitude, "longitude": longitude, "datum": "NAD27"})
        )
    assert "NAD83 to WGS 84" in load_site(write_site(tmp_path, site={"datum": "NAD83"})).datum_operation


def study(folder, **keys):
    found = printed_json("study", write_site(folder, [keys]))
    return found["antennas"][0] | found["antennas"][0]["density_mw_cm2"] | {"warnings": " ".join(found["warnings"])}


def test_power_keys(tmp_path):
    assert study(tmp_path, carriers=3, duty_cycle="50%", line_loss=3.0103)["power_w"] == pytest.approx(75)
    assert study(tmp_path, power=None, eirp="68.9 dBW")["power_w"] == pytest.approx(100)
    assert study(tmp_path, eirp=69.1)["warnings"] == ""
    for eirp, watts in ((71.9, 199.5), (60, 100)):
        found = study(tmp_path, eirp=eirp)
        assert found["power_w"] == pytest.approx(watts, rel=1e-3) and "disagrees" in found["warnings"]


def test_a_radome_lowers_the_beam_and_not_the_surface(tmp_path):
    found = study(tmp_path, radome_loss=3.0103)
    assert (found["near_field"], found["far_field"], found["surface"]) == pytest.approx(
        (2.672, 1.1445, 8.842), rel=1e-3
    )


@pytest.mark.parametrize(("shape", "area"), [("rectangle", 2), ("ellipse", math.pi / 2)])
def test_other_apertures(tmp_path, shape, area):
    found = study(tmp_path, diameter=None, width=1, height=2, shape=shape, gain=None, efficiency=0.5)
    assert (found["surface"], found["near_field_extent_m"]) == pytest.approx((40 / area, 47.533), rel=1e-4)


def test_the_worse_edge_of_a_band(tmp_path):
    assert (
        study(tmp_path, frequency="14-14.5 GHz")["frequency_mhz"] == 14000
    )  # a given gain implies a higher efficiency
    assert study(tmp_path, frequency="14-14.5 GHz", gain=None, efficiency=0.6)["frequency_mhz"] == 14500


def test_sidelobe_envelopes(tmp_path):
    (tmp_path / "maker.csv").write_text("Maker's data\nAngle (deg);Gain (dBi)\n1;29\n20;-3,5\n100;6,5\n180;-10\n")
    for sidelobes, gain in (("oet65", -10), ("25.209", 0), (25.209, 0), ("maker.csv", 6.5)):
        found = printed_json(
            "probe", write_site(tmp_path, [{"sidelobes": sidelobes, "elevation": 0}]), "--at", "200,0,2.7"
        )
        assert found["density_mw_cm2"] == pytest.approx(10 * 10 ** (gain / 10) / (4 * math.pi * 200**2), rel=1e-3)
