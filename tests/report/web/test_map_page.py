"""The pages in real Chromium, with every address but the test's own server blocked."""

import io
import itertools

import numpy as np
import pytest
import shapely
from editor_kit import accessibility_faults
from kit import NASTY, box, mapped, write_raster, write_site
from pypdf import PdfReader

TOWER = {"name": NASTY, "offsets": box(-10, 100, 10, 120), "height": 60}


FENCE = {"name": "<img src=x onerror=alert(1)>{% if", "offsets": box(-4, -4, 4, 4)}


def test_the_map_works_with_no_network(tmp_path, visit):
    path = write_site(tmp_path, [{"name": NASTY}], [TOWER], [FENCE], {"name": NASTY})
    page = visit(mapped(path) / "map.html", online=False)
    assert page.blocked == [] and page.title() == NASTY
    assert "Exceeds the FCC" in page.inner_text("#verdict") and "Above 1 mW/cm²" in page.inner_text("#legend")
    frame = page.locator("#map").bounding_box()
    assert page.locator("path.rh-violation").count() == 2
    for zone in page.locator("path.rh-violation").all():
        drawn = zone.bounding_box()
        assert drawn["height"] > 3 and frame["y"] < drawn["y"] < frame["y"] + frame["height"] - drawn["height"]
    for part in (".leaflet-control-scale", ".north", ".leaflet-control-layers", ".side svg"):
        assert page.locator(part).first.is_visible()

    before = page.evaluate("map.getZoom()")
    page.locator(".finding", has_text=f'inside "{NASTY}"').click()
    assert page.evaluate("map.getZoom()") > before + 1
    assert page.evaluate("map.getCenter().lat") == pytest.approx(40 + 110 / 111_035, abs=2e-5)
    building = page.locator("path.rh-building").bounding_box()
    page.mouse.move(building["x"] + 12, building["y"] + 40)
    assert page.locator(".leaflet-tooltip b").inner_text() == NASTY

    page.hover(".leaflet-control-layers")
    page.get_by_label("Zones indoors").uncheck()
    assert page.locator("path.rh-violation").count() == 1


@pytest.mark.slow
def test_the_map_passes_axe(tmp_path, visit):
    path = write_site(tmp_path, buildings=[TOWER], fences=[FENCE])
    assert accessibility_faults(visit(mapped(path, "--basemap", "none", command="fence") / "map.html")) == []


def test_tiles_come_from_the_users_server(tmp_path, visit, listener):
    flags = ("--basemap", listener.url + "/{z}/{x}/{y}.png", "--basemap-credit", "<b>Our</b> tiles")
    page = visit(mapped(write_site(tmp_path), *flags) / "map.html", listener.url)
    page.wait_for_selector("img.leaflet-tile-loaded")
    # The view is far closer than the tiles go. At level 19, 100°W is in column 116508.
    assert any(path.startswith("/19/116508/") for path in listener.paths)
    assert "<b>Our</b> tiles" in page.inner_text(".leaflet-control-attribution") and page.blocked == []


def test_default_tiles_have_their_credit_and_none_asks_for_none(tmp_path, visit):
    page = visit(mapped(write_site(tmp_path)) / "map.html")
    assert "USGS" in page.inner_text(".leaflet-control-attribution")
    assert page.blocked and all("/USGSImageryOnly/MapServer/tile/16/" in url for url in page.blocked)
    assert visit(mapped(write_site(tmp_path, site={"latitude": 50, "longitude": 14})) / "map.html").blocked == []
    assert page.evaluate("Object.keys(bases)") == ["Aerial", "Streets", "No basemap"]
    assert visit(mapped(write_site(tmp_path), "--basemap", "none") / "map.html").blocked == []


def test_it_prints_on_one_page(tmp_path, visit):
    towers = [{"offsets": box(-5, n, 5, n + 5), "height": 90} for n in range(20, 200, 10)]
    page = visit(mapped(write_site(tmp_path, buildings=towers), "--basemap", "none", command="fence") / "map.html")
    for paper in ("Letter", "A4"):
        [sheet] = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        assert "Exceeds the FCC" in sheet.extract_text() and "on screen only" in sheet.extract_text()
        conditions = page.locator("#conditions li").all_text_contents()
        printed = "".join(sheet.extract_text().split())
        assert conditions and all("".join(condition.split()) in printed for condition in conditions)


def test_the_fence_review_and_imagery(tmp_path, visit):
    write_raster(tmp_path / "air.tif", np.full((4, 100, 100), 90, "uint8"), -50, 50, 1)
    path = write_site(tmp_path, [{"azimuth": [340, 20]}], fences=[FENCE], imagery={"file": "air.tif"})
    page = visit(mapped(path, "--basemap", "none", command="fence") / "map.html")
    assert page.locator("path.rh-breach").count() and page.locator("path.rh-proposed").count()
    assert page.locator(".tag.run:visible").count() >= 3 and "NOTICE sign" in page.inner_text("#legend")
    assert page.evaluate("document.querySelector('.leaflet-image-layer').naturalWidth") > 0
    page.hover(".leaflet-control-layers")
    page.get_by_label("Height limits").check()
    assert page.locator("path.rh-height").count() > 3 and page.locator("#ramp").is_visible()


def test_pins_hide_neither_each_other_nor_a_name(tmp_path, visit):
    sheds = [{"offsets": box(-1, north, 1, north + 1), "height": 3 + north / 3} for north in (5, 7, 9)]
    far = {"offsets": box(-9, 150, 9, 160), "height": 70}
    page = visit(mapped(write_site(tmp_path, buildings=[*sheds, far]), "--basemap", "none") / "map.html")
    found = [node.bounding_box() for node in page.locator(".mark .number, .tag.antenna").all()]
    boxes = [shapely.box(b["x"], b["y"], b["x"] + b["width"], b["y"] + b["height"]) for b in found]
    assert len(boxes) >= 7 and not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
