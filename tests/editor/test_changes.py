"""Each change, by what it does to the file and to the site that `map` then reads."""

import re
import tomllib

import pytest
import shapely
from editor_kit import Editor, at
from kit import DISH, box, refusal, unverified, write_geojson, write_site

from radhaz_geo import assess, load_site
from radhaz_geo.inputs.sitefile.schema import AntennaTable

TYPED = """# Our uplink
[Site]
Latitude = "40 00 00 N"   # surveyed
longitude = -100

[Site.accept]
# Agreed with counsel.
low-gain = "Measured."

[[antenna]]  # the big one
name = "ES-1"
diameter = "8 ft"
frequency = "14250 MHz"
Power = "20 dBW"          # at the flange
gain = 48.9
azimuth = 0
elevation = 20
mount-height = "9 ft"
offset = ["3 ft", "0 ft"]

[[fence]]
name = "Yard"
offsets = [
  ["-20 ft", "-20'"],  # gate post
  ["20 ft", "-20 ft"],  # by the oak
  ["20 ft", "10 ft"],
  ["-20 ft", "10 ft"],  # northwest
]
"""


@pytest.fixture
def typed(tmp_path):
    (tmp_path / "site.toml").write_text(TYPED)
    return Editor(tmp_path / "site.toml")


def site_of(editor):
    editor.saved()
    return load_site(editor.session.draft.path)


def test_only_the_changed_values_change(typed):
    typed.set("power", "17 dBW")
    typed.change("move", index=0, at=at(3.048, -0.3048))
    corners = typed.table("fence")["corners"]
    typed.change("outline", kind="fence", index=0, corners=[*corners[:2], at(6.096, 9.144), corners[3]])
    typed.set("accept.unknown-height", "Sheds.", "site")
    assert typed.saved() == (
        TYPED.replace("20 dBW", "17 dBW")
        .replace('["3 ft", "0 ft"]', '["10 ft", "-1 ft"]')
        .replace('["20 ft", "10 ft"]', '["20 ft", "30 ft"]')
        .replace('"Measured."\n', '"Measured."\nunknown-height = "Sheds."\n')
    )


def test_corners_come_and_go_among_their_comments(typed):
    corners = typed.table("fence")["corners"]
    typed.change("outline", kind="fence", index=0, corners=[corners[0], at(0, -9.144), corners[1], corners[3]])
    assert all(comment in typed.saved() for comment in ("# gate post", "# by the oak", "# northwest"))
    expected = shapely.Polygon([(-6.096, -6.096), (0, -9.144), (6.096, -6.096), (-6.096, 3.048)])
    assert site_of(typed).fences[0].enclosure.equals_exact(expected, 1e-6)


def test_a_slider_keeps_the_unit_that_was_written(typed):
    sliders = {slider["key"]: (slider["value"], slider["form"]) for slider in typed.table("antenna")["sliders"]}
    assert sliders == {"power": (20, "# dBW"), "mount_height": (9, "# ft"), "azimuth": (0, "#"), "elevation": (20, "#")}


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("diameter", "7'6\"", 2.286),
        ("diameter", "2,4", 2.4),
        ("diameter", '"2.4 m"', 2.4),
        ("power", "1,200", 1200),
        ("name", "007", "007"),
        ("name", 'The "big" #1 \\ [x]', 'The "big" #1 \\ [x]'),
        ("azimuth", "90 to 180", (90, 180)),
        ("azimuth", "[300, 60]", (300, 60)),
        ("arc", "139W to 72W", (-139, -72)),
        ("arc", '["139W", "72W"]', (-139, -72)),
        ("frequency", "14.0-14.5 GHz", (14e9, 14.5e9)),
        ("offset", "10 ft, -2", (3.048, -2)),
        ("offset", "1,5; 2,5", (1.5, 2.5)),
        ("offset", "[4, 5]", (4, 5)),
        ("offsets", "0, 0\n5\t1", ((0, 0), (5, 1))),
        ("offsets", "0, 0; 5, 1", ((0, 0), (5, 1))),
        ("offsets", "5, 1", ((5, 1),)),
        ("radome", "yes", True),
        ("efficiency", "65%", 0.65),
        ("sidelobes", "25.209", "25.209"),
        ("latitude", "N40 00 36", 40.01),
    ],
)
def test_a_form_takes_each_spelling_and_shows_it_again(tmp_path, key, text, value):
    editor = Editor(write_site(tmp_path))
    for _ in range(2):
        editor.set(key, text)
        found = getattr(editor.session.sketch.written.antennas[0], key)
        assert found == (value if key in ("name", "sidelobes", "offsets") else pytest.approx(value))
        text = editor.table("antenna")["texts"][key]
        assert key not in editor.set(key, " ")["tables"][1]["texts"]


def test_the_form_has_every_key():
    from radhaz_geo.editor.forms.tables import fields

    assert sorted(field["key"] for field in fields()["antenna"]) == sorted(AntennaTable.known_keys())


@pytest.mark.parametrize(
    ("key", "text", "at_key", "words"),
    [
        ("power", "lots", "power", "not a power"),
        ("power", "nan", "power", "power"),
        ("mount_height", "", "mount_height", "missing"),
        ("rim_height", "1 m", "mount_height", "both given"),
        ("offset", "1, 2, 3", "offset", "not a pair"),
        ("mounted_on", "Barn", "mounted_on", "no building is named"),
        ("diamter", "2", "diamter", "nearest known"),
    ],
)
def test_a_fault_is_shown_at_its_field(tmp_path, key, text, at_key, words):
    editor = Editor(write_site(tmp_path, [{}, {"offset": [9, 0]}]))
    editor.set(key, text, index=1)
    [fault] = editor.result()["faults"]
    assert (fault["kind"], fault["index"], fault["key"]) == ("antenna", 1, at_key) and words in fault["text"]


def test_a_bare_length_is_shown_with_its_unit(tmp_path):
    assert Editor(write_site(tmp_path, [{"mount_height": 10}])).table("antenna")["texts"]["mount_height"] == "10 m"


@pytest.mark.parametrize(
    ("keys", "site"),
    [
        ({}, {}),
        ({"offsets": [[2, 0], [20, 0]]}, {}),
        ({"offsets": "2, 0; 20, 0", "latitude": 40.0001, "longitude": -100}, {}),
        ({"latitude": "40 00 00.2 N", "longitude": "100 00 00 W"}, {}),
        ({"latitude": 40, "longitude": -100, "datum": "NAD27"}, {}),
        ({"latitude": 40, "longitude": -100}, {"latitude": None, "longitude": None}),
    ],
)
def test_a_dragged_antenna_lands_there_and_nothing_else_moves(tmp_path, keys, site):
    editor = Editor(
        write_site(tmp_path, [keys, {"offset": [-30, 0]}], fences=[{"offsets": box(-9, -9, 9, 9)}], site=site)
    )
    before = site_of(editor)
    editor.change("move", index=0, at=at(12.5, -7))
    after = site_of(editor)
    assert (after.antennas[0].east_m, after.antennas[0].north_m) == pytest.approx((12.5, -7), abs=0.01)
    assert after.frame == before.frame
    assert [(a.east_m, a.north_m) for a in after.antennas[1:]] == [(a.east_m, a.north_m) for a in before.antennas[1:]]


def test_an_outline_in_an_old_datum_is_reshaped_in_it(tmp_path):
    fence = {"coordinates": box(-100.0001, 39.9999, -99.9999, 40.0001)}
    editor = Editor(write_site(tmp_path, fences=[fence], site={"datum": "NAD27"}))
    first, second, *others = editor.table("fence")["corners"]
    editor.change("outline", kind="fence", index=0, corners=[first, [second[0] - 1e-4, second[1]], *others])
    written = tomllib.loads(editor.saved())["fence"][0]["coordinates"]
    assert written.pop(1) == pytest.approx([-99.9999, 39.9998], abs=2e-7)
    assert written == [fence["coordinates"][index] for index in (0, 2, 3)]


def test_things_are_added_and_deleted(tmp_path):
    editor = Editor(write_site(tmp_path))
    editor.change("antenna", like=0, at=at(20, 0))
    editor.change("outline", kind="building", corners=[at(*corner) for corner in box(30, 0, 40, 10)])
    editor.set("height", "20 ft", "building")
    editor.change("remove", kind="antenna", index=0)
    site = site_of(editor)
    [antenna], [building] = site.antennas, site.buildings
    assert (antenna.name, antenna.east_m, antenna.transmitter.radio.power_w) == ("ES-2", 20, DISH["power"])
    assert (building.footprint.bounds, building.height_m) == ((30, 0, 40, 10), pytest.approx(6.096))
    editor.change("remove", kind="fence", index=0, status=422)


def test_rows_of_an_inventory_are_shown_but_have_no_form(tmp_path):
    (tmp_path / "list.csv").write_text(
        "name,diameter,frequency,power,gain,mount_height,satellite\nRow,2.4,14,9,49,5,99W\n"
    )
    editor = Editor(write_site(tmp_path, [{"offset": [9, 0]}], inventory={"file": "list.csv"}))
    assert [(own["name"], own["owner"]) for own in editor.state["antennas"]] == [("ES-1", [0, 0]), ("Row", None)]
    assert "2.4 m dish" in editor.result()["antennas"]["Row"]
    editor.change("move", index=1, at=at(1, 1), status=422)


@pytest.mark.parametrize("fences", [[], [{"name": "Yard", "offsets": box(-20, -8, 20, 4)}]])
def test_the_adopted_fence_clears_the_breach(tmp_path, fences):
    editor = Editor(write_site(tmp_path, [{"mount_height": 2}], fences=fences, site={"units": "ft"}))
    assert editor.result()["verdict"] == "exceeds" and editor.ask("proposal")["fences"]
    editor.change("adopt")
    assert editor.result()["verdict"] == "controls-needed"
    expected = [("Yard", False), ("Fence 2", True)] if fences else [("Fence 1", True)]
    assert [(fence.name, fence.is_proposed) for fence in site_of(editor).fences] == expected
    assert "must be built" in " ".join(editor.result()["conditions"])


def test_a_second_proposal_reshapes_the_first(tmp_path):
    editor = Editor(write_site(tmp_path, [{"mount_height": 2}]))
    editor.change("adopt")
    editor.set("elevation", "12")
    editor.change("adopt")
    assert editor.result()["verdict"] == "controls-needed"
    assert [fence.is_proposed for fence in site_of(editor).fences] == [True]


def test_a_platform_is_drawn_given_its_height_and_deleted(tmp_path):
    editor = Editor(write_site(tmp_path, [{"mount_height": 6}]))
    editor.change("outline", kind="platform", corners=[at(*corner) for corner in box(-5, 48, 5, 52)])
    editor.set("height", "23 m", "platform")
    assert editor.result()["findings"][0]["code"] == "public-platform"
    point = editor.ask("point", at=at(0, 50))
    assert [level["isOver"] for level in point["levels"]] == [True, False]
    assert (point["building"]["kind"], point["building"]["index"]) == ("platform", 0)
    editor.change("remove", kind="platform", index=0)
    assert editor.result()["verdict"] == "compliant"


def test_a_bridge_from_a_file_is_given_the_height_of_its_floor(tmp_path):
    bridge = shapely.LineString([(-300, 20), (300, 20)]), {"highway": "primary", "bridge": "yes", "name": "Overpass"}
    editor = filed(tmp_path, bridge)
    assert editor.result()["verdict"] == "unverified"
    editor.change("override", at=at(0, 20), name="Overpass", height="4 m", access="public")
    assert editor.result()["verdict"] == "compliant" and "[[platform]]" in editor.saved()


def filed(folder, *buildings):
    write_geojson(folder / "town.geojson", buildings)
    return Editor(write_site(folder, [{"mount_height": 6}], [{"file": "town.geojson"}]))


def test_a_building_from_a_file_gets_its_access_and_keeps_its_height(tmp_path):
    block = shapely.box(-10, 50, 10, 70) - shapely.box(-2, 58, 2, 62)
    editor = filed(tmp_path, (block, {"name": "Mill", "height": 30}), (shapely.box(10, 50, 20, 70), {"height": 40}))
    assert editor.result()["verdict"] == "exceeds"
    assert editor.ask("point", at=at(0, 52))["building"]["index"] is None
    editor.change("override", at=at(0, 52), height="", access="none", roof_access="none")
    site = site_of(editor)
    mill, neighbour = site.buildings
    assert (mill.name, mill.height_m, neighbour.height_m, unverified(assess(site))) == ("Mill", 30, 40, ["reflection"])
    assert (mill.footprint.area, neighbour.footprint.area) == pytest.approx((384, 200), abs=0.3)
    assert editor.ask("point", at=at(0, 52))["building"]["index"] == 1


def test_a_height_lower_than_the_files_must_be_answered_for(tmp_path):
    editor = filed(tmp_path, (shapely.box(-10, 50, 10, 70), {"height": 30}))
    editor.change("override", at=at(0, 52), height="10 ft", access="public", roof_access="public")
    assert [f["code"] for f in editor.result()["findings"] if f["severity"] != "note"] == ["conflicting-height"]
    editor.set("accept.conflicting-height", "Pulled down to its ground floor.", "site")
    assert editor.result()["verdict"] == "compliant"
    editor.set("accept.conflicting-height", "", "site")
    assert editor.result()["verdict"] == "unverified" and "accept" not in editor.saved()


@pytest.mark.parametrize(("height", "words"), [("", "missing or unsure"), ("tall", "not a")])
def test_an_unsure_height_is_not_made_sure_unseen(tmp_path, height, words):
    editor = filed(tmp_path, (shapely.box(-10, 50, 10, 70), {"building:levels": 2}))
    refusal = editor.change("override", at=at(0, 52), height=height, access="none", roof_access="none", status=422)
    assert words in refusal["faults"][0]


def test_the_level_at_a_click(tmp_path):
    """On the axis, in the near field: 4ηP/A is 5.344 mW/cm²."""
    editor = Editor(write_site(tmp_path, [{"elevation": 0, "mount_height": 6}]))
    ground, axis = editor.ask("point", at=at(0, 30), height="6 m")["levels"]
    assert axis["text"].startswith("5.34 mW/cm²: 5.4 × the public limit") and axis["isOver"] and not ground["isOver"]


def test_an_override_leaves_a_tower_on_it_in_doubt(tmp_path):
    podium, tower = shapely.box(-20, 40, 20, 80), shapely.box(-5, 50, 5, 60)
    editor = filed(tmp_path, (podium, {"name": "Podium", "height": 3}), (tower, {"name": "Tower"}))
    assert [editor.ask("point", at=at(0, 55), name=name)["title"] for name in ("", "Podium")] == ["Tower", "Podium"]
    editor.change("override", at=at(15, 45), height="", access="public", roof_access="none")
    assert (editor.result()["verdict"], editor.result()["findings"][0]["building"]) == ("unverified", "Tower")
    editor.change("override", at=at(0, 55), height="4 m", access="public", roof_access="public")
    assert editor.result()["verdict"] == "compliant"


@pytest.mark.parametrize("building", [{"offsets": box(0, 9, 9, 19)}, {"file": "town.geojson", "height": 9}])
def test_only_a_typed_outline_with_a_height_overrides(tmp_path, building):
    assert "overrides goes with" in refusal(write_site(tmp_path, buildings=[building | {"overrides": True}]))


def test_comments_outlast_an_adopted_fence_and_a_cleared_key(typed):
    typed.set("power", "")
    typed.set("power", "20 dBW")
    typed.change("adopt")
    assert all(comment in typed.saved() for comment in re.findall(r"# (.*)", TYPED))
    assert typed.result()["verdict"] != "exceeds"


def test_an_inline_list_of_fences_keeps_its_comments_and_its_closed_ring(tmp_path):
    path = write_site(tmp_path)
    path.write_text("fence = [\n  {offsets = [[0, 0], [9, 0], [9, 9], [0, 0]]},  # old\n]\n" + path.read_text())
    editor = Editor(path)
    editor.change("outline", kind="fence", index=0, corners=[at(-1, 0), *editor.table("fence")["corners"][1:]])
    editor.change("outline", kind="fence", corners=[at(*corner) for corner in box(20, 0, 30, 9)])
    first, _ = tomllib.loads(editor.saved())["fence"]
    assert first["offsets"] == [[-1, 0], [9, 0], [9, 9], [-1, 0]] and "# old" in path.read_text()
    assert editor.table("fence")["texts"]["offsets"].startswith("-1.0 m, 0.0 m\n9 m, 0 m")


@pytest.mark.parametrize(("key", "text"), [("contact", "+15735550142"), ("date", "12.10"), ("exhibit", "1e3")])
def test_a_filings_words_are_not_taken_for_numbers(tmp_path, key, text):
    editor = Editor(write_site(tmp_path))
    editor.set(key, text, "filing")
    assert getattr(site_of(editor).filing, key) == text
