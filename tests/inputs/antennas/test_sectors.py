"""No-transmit sectors and low pointings, from the site file to the outputs."""

import json

import numpy as np
import oracle
import pytest
from exhibit_kit import exhibit
from kit import LATITUDE, LONGITUDE, box, mapped, printed_json, read_features, refusal, run, write_site

from radhaz_geo import assess, load_site

TRACKING = {"azimuth": [0, 360], "elevation": [10, 90], "mount_height": 7, "feed_diameter": 0.15}
TOWER = {"name": "Tower", "offsets": box(100, -10, 120, 10), "height": 30}


def pointing(folder, **keys):
    return load_site(write_site(folder, [TRACKING | keys])).antennas[0].pointing


@pytest.mark.parametrize(
    "written",
    [
        ["350 to 20 below 25", "200 to 220"],
        ["350°-20° below 25°", "az 200 - 220"],
        "-10 to 20 < 25; 200–220",
        ["From 350 deg to 20 deg, under elevation 25", " 200 TO 220 "],
    ],
)
def test_spellings(tmp_path, written):
    assert pointing(tmp_path, no_transmit=written).barred == ((350, 30, 25), (200, 20, None))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"no_transmit": [75, 105]}, "not a list of sectors in quotes"),
        ({"no_transmit": ["75"]}, "is not a sector"),
        ({"no_transmit": ["75 to 105 above 25"]}, "is not a sector"),
        ({"no_transmit": ["75 to 75"]}, "has no width"),
        ({"no_transmit": ["75 to 105 below 95"]}, "outside the range"),
        ({"no_transmit": ["105 to 75"], "azimuth": 180}, "would never transmit"),
        ({"elevation": -91}, "outside the range from -90 to 90"),
    ],
)
def test_faults(tmp_path, keys, cause):
    assert cause in refusal(write_site(tmp_path, [TRACKING | keys]))


@pytest.mark.parametrize(
    ("sectors", "look", "nearest"),
    [
        (["70 to 80 below 25", "80 to 90 below 30"], (80, 22), (80, 25)),
        (["70 to 90 below 25", "75 to 85 below 40"], (71, 10), (70, 10)),
        (["300 to 60"], (10, 10), (60, 15.3)),
        (["0 to 360 below 20"], (0, 10), (0, 20)),
    ],
)
def test_what_is_left(tmp_path, sectors, look, nearest):
    found = pointing(tmp_path, no_transmit=sectors).nearest(tuple(oracle.unit(*look)))
    assert np.degrees(np.arccos(min(oracle.unit(*found) @ oracle.unit(*nearest), 1))) < 0.06


@pytest.mark.parametrize("latitude", [LATITUDE, -33.0, 0.0, 2.0])
@pytest.mark.parametrize("seed", range(3))
def test_an_arc_keeps_just_the_slots_outside_them(tmp_path, latitude, seed):
    random = np.random.default_rng(seed)
    barred = [(random.uniform(0, 360), random.uniform(10, 70), below) for below in (20, 45, 60, 999)]
    written = [f"{a} to {(a + span) % 360}" + (f" below {below}" if below < 90 else "") for a, span, below in barred]
    keys = {"azimuth": None, "elevation": None, "arc": [LONGITUDE - 70, LONGITUDE + 70], "no_transmit": written}
    own = load_site(write_site(tmp_path, [TRACKING | keys], site={"latitude": latitude})).antennas[0].pointing
    slots = oracle.arc_directions(latitude, LONGITUDE, *keys["arc"], 5, 300)
    allowed = oracle.Dish(1, 1, 1, 1, (0, 0, 0), barred=barred).allows(slots)
    misses_deg = np.degrees([np.arccos(min(oracle.unit(*own.nearest(tuple(slot))) @ slot, 1)) for slot in slots])
    inside = ~(allowed | np.roll(allowed, 1) | np.roll(allowed, -1))
    assert misses_deg[allowed].max() < 0.01 and (misses_deg[inside] > 0.2).all()


def test_a_sector_does_not_move_a_dish_whose_lip_height_is_given(tmp_path):
    keys = TRACKING | {"mount_height": None, "rim_height": 1}
    free, barred = (
        load_site(write_site(tmp_path, [keys | more])).antennas[0]
        for more in ({}, {"no_transmit": "0 to 360 below 60"})
    )
    assert barred.mount_height_m == free.mount_height_m


def test_they_are_in_every_output(tmp_path):
    keys = TRACKING | {"no_transmit": ["75 to 105 below 25"]}
    path = write_site(tmp_path, [keys], [TOWER])
    first, text = (" ".join(own.split()) for own in (exhibit(path)[0].pages[0].extract_text(), exhibit(path)[1]))
    assert "does not transmit at azimuth 75° to 105° below 25° elevation" in first and "No-transmit sector" in text
    out = mapped(path)
    assert read_features(out / "zones.geojson", kind="antenna")[0][1]["no_transmit"] == "75 to 105 below 25"
    assert (out / "map.html").read_text(encoding="utf-8").count("No-transmit sector") >= 3
    assert printed_json("study", path)["antennas"][0]["no_transmit"] == ["75 to 105 below 25"]


def test_in_an_inventory(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Name,Band,Azimuth,Elevation angle,No transmit\nA,Ku,0 to 360,-15 to 90,5 to 9; 20 to 30 below 8\n"
    )
    inventory = {"file": "a.csv", "defaults": {"diameter": 1, "power": 16, "mount_height": 7}}
    [antenna] = load_site(write_site(tmp_path, [], inventory=inventory)).antennas
    assert antenna.pointing.barred == ((5, 4, None), (20, 10, 8)) and antenna.pointing.lowest[1] == -15


@pytest.mark.parametrize(
    ("keys", "buildings"),
    [
        ({}, [TOWER]),
        ({"no_transmit": ["200 to 220"], "mount_height": None, "rim_height": 6}, [TOWER]),
        ({"elevation": [-15, 90]}, [TOWER]),
        ({"azimuth": [300, 150]}, [TOWER, {"offsets": box(-9, 20, 9, 30), "height": 70}]),
        (
            {"azimuth": None, "elevation": None, "arc": ["160W", "40W"]},
            [TOWER | {"offsets": box(80, -70, 100, -30), "height": 45}],
        ),
        ({}, [{"offsets": box(9 * n - 60, 40, 9 * n - 52, 50), "height": 14 + 7 * (n % 5)} for n in range(14)]),
    ],
)
def test_the_mask_is_a_few_sectors_that_clear_the_site(tmp_path, keys, buildings):
    path = write_site(tmp_path, [TRACKING | keys], buildings)
    text = " ".join(run("fence", path, "--out", tmp_path / "out").stdout.split())
    review = json.loads((tmp_path / "out" / "fence.json").read_text())
    sectors = review["remedies"][0]["no_transmit"]
    assert review["verdict"] == "exceeds" and 1 <= len(sectors) <= 6 + len(keys.get("no_transmit", ()))
    assert "no_transmit = [" in text and set(keys.get("no_transmit", ())) <= set(sectors)
    masked = write_site(tmp_path, [TRACKING | keys | {"no_transmit": sectors}], buildings)
    assert assess(load_site(masked)).verdict == "compliant"


def test_the_mask_bars_little_more_than_it_must(tmp_path):
    """The tower spans 84° to 96°, and the beam clears a person on its roof from 15.4°."""
    review = printed_json("fence", write_site(tmp_path, [TRACKING], [TOWER]), "--out", tmp_path)
    assert review["remedies"][0]["no_transmit"] == ["80 to 100 below 16"]


def test_a_beam_turned_down_reaches_the_ground_where_a_level_one_does_not(tmp_path):
    verdicts = [
        assess(load_site(write_site(tmp_path, [TRACKING | {"elevation": [low, 90]}]))).verdict for low in (0, -15)
    ]
    assert verdicts == ["compliant", "exceeds"]


def test_a_pointing_under_the_horizon_has_margins_and_an_exhibit(tmp_path):
    path = write_site(tmp_path, [{"power": 30, "elevation": -5, "mount_height": 40, "feed_diameter": 0.15}])
    margins = printed_json("fence", path, "--out", tmp_path)["margins"]
    for more_deg, verdict in ((0, "compliant"), (1, "exceeds")):
        lowered = f"--elevation={-5 - margins['elevation_deg'] - more_deg}"
        assert printed_json("map", path, "--out", tmp_path / "m", lowered)["verdict"] == verdict
    assert "the station complies" in exhibit(path)[1]
