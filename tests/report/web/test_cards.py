"""The verdict's box, the cards and the shades of buildings, which map.html and the editor share."""

import pytest
import shapely
from editor_kit import Editor
from kit import box, mapped, write_geojson, write_site, write_terrain
from verdict_kit import LOCKED, assessed

from radhaz_geo.report.web import cards


@pytest.mark.parametrize("proposed", [False, True])
def test_the_box_is_solid_green_only_without_a_chip(tmp_path, proposed):
    corners = [(shapely.box(east, east, east + 9, east + 9), {"height": 3}) for east in (-390, 380)]
    write_geojson(tmp_path / "b.json", corners)
    terrain = write_terrain(tmp_path, lambda east, north: 500 + east / 500) | {"bare_earth": True}
    fence, town = LOCKED | {"proposed": proposed}, {"file": "b.json"}
    html = cards.verdict_html(assessed(tmp_path, [{"elevation": 40}], [town], [fence], terrain=terrain))
    assert "Complies with the FCC&#39;s limits" in html
    assert ("qualified" in html, "On 1 condition:" in html, "Fence to be built" in html) == (proposed,) * 3


def test_findings_with_one_cause_share_a_card(tmp_path):
    towers = [{"offsets": box(-5, north, 5, north + 5), "height": 60} for north in (40, 60)]
    result = assessed(tmp_path, [{}, {"offset": [60, 0]}], towers)
    shared = [[result.findings[index] for index in card] for card in cards.cards(result.findings)]
    assert sorted((len(card), {finding.antennas for finding in card}) for card in shared) == [
        (1, {("ES-2",)}),
        (3, {("ES-1",)}),
    ]


def test_the_map_and_the_editor_shade_and_label_the_tiers_of_a_roof_alike(tmp_path):
    tiers = [
        {"name": "Works", "offsets": box(-size, -size, size, size), "height": m} for size, m in ((5, 30), (20, 12))
    ]
    path = write_site(tmp_path, [{"mounted_on": "Works"}], tiers, site={"units": "m"})
    editor, page = Editor(path), (mapped(path) / "map.html").read_text("utf-8")
    low, high = (group["pen"]["fill"] for group in editor.ask("buildings")["groups"])
    assert high < low and page.index(low) < page.index(high)
    labels = [marker["label"] for marker in editor.result()["layers"]["markers"] if marker["key"] == "height"]
    assert labels == ["Works, 30.0 m", "12.0 m"] and '"label":"Works, 30.0 m"' in page
