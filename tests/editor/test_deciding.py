"""Remedies, proposals, roofs and the checklist, each by what the site then is."""

import tomllib

import pytest
import shapely
from editor_kit import Editor
from kit import NO_ANGLES, box, write_geojson, write_site

from radhaz_geo import load_site

YARD = {"name": "Yard", "offsets": box(-6, -6, 6, 6), "access": "none"}
TOWER = {"name": "Tower", "offsets": box(-8, -50, 8, -35), "height": 40}


@pytest.mark.parametrize(
    ("keys", "kinds"),
    [
        ({"azimuth": 180, "elevation": 8}, {"power", "mount_height", "elevation"}),
        ({"azimuth": 180, "elevation": 8, "power": None, "eirp": "69 dBW"}, {"eirp", "elevation"}),
        ({"azimuth": 180, "elevation": 8, "mount_height": None, "rim_height": 1}, {"mount_height"}),
        ({"azimuth": [150, 210], "elevation": [8, 80]}, {"elevation", "no_transmit"}),
        (NO_ANGLES | {"satellite": "101W"}, {"satellite"}),
    ],
)
def test_each_remedy_clears_the_public_in_one_step(tmp_path, keys, kinds):
    editor = Editor(write_site(tmp_path, [keys], [TOWER], [YARD], {"units": "ft"}))
    assert editor.result()["verdict"] == "exceeds"
    changes = [offer["change"] for offer in editor.ask("remedies")["groups"][0]["offers"]]
    assert kinds <= {key for change in changes for key in change["texts"]}
    for change in changes:
        editor.ask("change", change=change)
        assert editor.result()["verdict"] != "exceeds", change
        editor.ask("undo")
    assert not editor.state["canUndo"]


def test_a_site_that_passes_has_margins(tmp_path):
    editor = Editor(write_site(tmp_path, [{"elevation": 40}], fences=[YARD]))
    assert [row[0] for row in editor.ask("margins")["rows"]] == [
        "Power",
        "Elevation",
        "Azimuth",
        "Centerline height",
        "Position",
    ]


def test_proposals_are_adopted_one_at_a_time_and_as_rectangles(tmp_path):
    editor = Editor(write_site(tmp_path, [{}, {"offset": [60, 0]}]))
    assert len(editor.ask("proposal", rectangle=True)["fences"]) == 2
    editor.change("adopt", index=1, rectangle=True)
    (fence,) = tomllib.loads(editor.saved())["fence"]
    outline = shapely.Polygon(fence["offsets"])
    assert outline.contains(shapely.Point(60, 0)) and len(fence["offsets"]) == 4
    assert outline.area == pytest.approx(outline.minimum_rotated_rectangle.area, rel=0.01)
    assert editor.result()["verdict"] == "exceeds"


@pytest.mark.parametrize(("known", "typed"), [({"height": 12}, ""), ({}, "12")])
def test_a_dish_and_a_fence_go_on_the_roof_under_them(tmp_path, known, typed):
    write_geojson(tmp_path / "b.geojson", [(shapely.box(-15, -15, 15, 15), {"name": "Works"} | known)])
    editor = Editor(path := write_site(tmp_path, buildings=[{"file": "b.geojson"}], fences=[YARD]))
    result = editor.result()
    (finding,) = [own for own in result["findings"] if own["antennas"]]
    assert finding["roof"] == {"needsHeight": not known} and result["verdict"] == "exceeds"
    editor.change("roof", name="Works", height=typed)
    editor.saved()
    site = load_site(path)
    assert (site.antennas[0].base_m, site.fences[0].mounted_on) == (12, "Works")
    assert [fence["roof_m"] for fence in editor.ask("scene")["fences"]][:1] == [12]


@pytest.mark.parametrize("fence", [YARD, {"file": "yard.geojson"}])
def test_a_fence_alone_is_offered_its_roof(tmp_path, fence):
    write_geojson(tmp_path / "yard.geojson", [(shapely.box(-6, -6, 6, 6), {"name": "Yard"})])
    works = {"name": "Works", "offsets": box(-15, -15, 15, 15), "height": 12}
    editor = Editor(path := write_site(tmp_path, [{"mounted_on": "Works"}], [works], [fence]))
    assert editor.result()["findings"][0]["detail"].startswith('"Yard" lies on "Works"')
    editor.change("roof", name="Works")
    assert not any(finding["roof"] for finding in editor.result()["findings"])
    editor.saved()
    assert load_site(path).fences[0].mounted_on == "Works"


def test_the_checklist_leads_to_what_is_missing(tmp_path):
    shed = {"name": "Shed", "offsets": box(-3, 20, 3, 25)}
    editor = Editor(write_site(tmp_path, buildings=[shed], fences=[YARD | {"offsets": box(-6, -6, 6, 8)}]))
    assert [item.get("field", item.get("finding")) for item in editor.result()["checklist"]] == [
        0,
        ["filing", 0, "applicant"],
        ["filing", 0, "contact"],
        None,
        ["antenna", 0, "feed_diameter"],
    ]
    editor.set("applicant", "Invented Uplink", "filing")
    assert "applicant" not in str(editor.result()["checklist"])
