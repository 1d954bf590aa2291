"""A new user's three journeys, in real Chromium. The tutorials' pictures are taken from them."""

import os
import tomllib

import pytest
import shapely
from editor_kit import drop, picture, pixel, verdict, write_plan
from exhibit_kit import CONCLUSIONS
from kit import box, write_geojson, write_site
from playwright.sync_api import expect
from pypdf import PdfReader

pytestmark = pytest.mark.slow

LINK = "https://www.google.com/maps/place/Yard/@40.002,-100.001,17z/data=!8m2!3d40!4d-100"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def enter(page, key, text):
    page.fill(f'#panel [name="{key}"]', text)
    page.keyboard.press("Enter")
    return verdict(page)


def exhibit(page):
    page.click("#exhibit")
    with page.expect_download() as download:
        press(page, "Download anyway")
    return PdfReader(download.value.path())


def test_from_a_pasted_link_to_an_exhibit(tmp_path, mirror, edit):
    mirror.overture = [(shapely.box(-24, 2, -8, 14), {"height": 6.0, "names": {"primary": "Studio"}})]
    page = edit()
    start = page.locator("#start")
    expect(start.locator("input:visible")).to_have_count(5)
    start.get_by_label("Position").fill("https://maps.app.goo.gl/AbC")
    page.keyboard.press("Enter")
    expect(start.locator('[data-key="position"] .fault')).to_contain_text("holds no position")
    values = {"Position": LINK, "Diameter": "2.4", "Frequency": "Ku", "Maximum power": "100 W", "Satellite": "72W"}
    for label, text in values.items():
        start.get_by_label(label, exact=True).fill(text)
    picture(page, "ground-start")
    page.click("#begin")
    assert verdict(page) == "EXCEEDS"
    expect(page.locator('#panel [data-key="mount_height"]')).to_contain_text("Assumed until given")
    press(page, "Give its height")
    expect(page.locator('#panel [data-key="mount_height"] .unit')).to_have_text("ft")
    assert enter(page, "mount_height", "7") == "EXCEEDS"
    enter(page, "gain", "49")

    page.click("#fetch")
    page.wait_for_selector("#fetch-start:visible")
    page.click("#fetch-close")
    assert not (tmp_path / "site.toml").exists()
    page.click("#fetch")
    page.click("#fetch-start")
    expect(page.locator("#fetching")).to_contain_text("1 building")
    page.click("#fetch-close")
    press(page, "Buildings")
    expect(page.locator("#forms :is(input, textarea, select):visible")).to_have_count(2)
    expect(page.locator('#forms [name="height"]')).to_have_count(0)
    press(page, "Antennas")
    page.check("#rectangle")
    expect(page.locator("#proposal")).to_contain_text("in 4 runs")
    expect(page.locator("#leeway")).to_contain_text("Raise the centerline to")
    picture(page, "ground-deciding")
    page.click("#adopt")
    verdict(page)

    page.click("#exhibit")
    picture(page, "ground-checklist")
    page.locator("#checklist li", has_text="applicant").get_by_role("button").click()
    page.keyboard.type("Invented Uplink LLC\n")
    verdict(page)
    press(page, "Antennas")
    assert enter(page, "feed_diameter", "14") == "CONTROLS NEEDED"
    page.get_by_role("button", name="These are in place").first.click()
    assert verdict(page) == "COMPLIANT"
    expect(page.locator("#leeway")).to_contain_text("Position")
    picture(page, "ground-done")
    text = " ".join(exhibit(page).pages[0].extract_text().split())
    assert CONCLUSIONS["compliant"] in text and "Invented Uplink LLC" in text


def test_a_rooftop_from_a_dropped_building_file(tmp_path, tmp_path_factory, edit):
    works = (shapely.box(-14, -12, 16, 14), {"name": "Works", "BLDG_HT": 40})
    file = tmp_path_factory.mktemp("elsewhere") / "city.geojson"
    write_geojson(file, [works, (shapely.box(24, -10, 40, 8), {"name": "Depot", "BLDG_HT": 22})])
    path = write_site(
        tmp_path, [{"mount_height": "8 ft", "elevation": 35, "feed_diameter": 0.14}], site={"units": "ft"}
    )
    page = edit()
    verdict(page)
    drop(page, file)
    expect(page.locator("#opening > .fault")).to_contain_text("may hold the heights")
    page.select_option('#opening [name="height_field"]', label="BLDG_HT: 40, 22")
    page.wait_for_selector('#opening[aria-busy="false"]')
    page.select_option('#opening [name="height_unit"]', label="feet")
    expect(page.locator("#preview")).to_contain_text("Works: 40.0 ft")
    picture(page, "roof-file")
    press(page, "Add it")
    expect(page.locator("#findings .finding").first).to_contain_text("An antenna stands inside a building")
    expect(page.locator("#findings .finding", has_text="ES-1")).to_have_count(1)
    page.wait_for_selector("path.rh-building")
    picture(page, "roof-finding")
    press(page, "Put it on this roof")
    assert verdict(page) == "EXCEEDS"
    expect(page.locator("#proposal")).to_contain_text('on "Works"')
    page.click("#adopt")
    verdict(page)
    page.click("#solid")
    page.wait_for_selector("#view3d:not(.behind) > *")
    page.locator("#view3d").get_by_role("button", name="Zones").click()
    page.wait_for_timeout(1000 * bool(os.environ.get("SCREENSHOTS")))  # for the camera to arrive
    picture(page, "roof-solid")
    with page.expect_response("**/api/save*"):
        page.click("#save")
    written = tomllib.loads(path.read_text())
    assert written["antenna"][0]["mounted_on"] == written["fence"][0]["mounted_on"] == "Works"
    assert written["building"][0]["file"] == "site-data/own/city.geojson"


def test_a_fence_traced_from_a_pdf_plan(tmp_path, tmp_path_factory, edit):
    path = write_site(tmp_path, site={"units": "m"})
    page = edit()
    verdict(page)
    with page.expect_file_chooser() as chooser:
        press(page, "Open a file")
    chooser.value.set_files(write_plan(tmp_path_factory.mktemp("elsewhere") / "plan.pdf"))
    press(page, "Place it")
    sheet = page.locator("#sheet img").bounding_box()
    for x, y in ((440, 410), (560, 270)):
        page.mouse.click(sheet["x"] + x / 1000 * sheet["width"], sheet["y"] + y / 700 * sheet["height"])
    picture(page, "plan-placing")
    press(page, "Find them on the map")
    page.evaluate("map.setZoom(map.getZoom() - 1.5, { animate: false }); 0")
    for corner in ((-6, -6), (6, 8)):
        page.mouse.click(*pixel(page, *corner))
    laid = page.locator("#map img.leaflet-image-layer")
    laid.wait_for()
    verdict(page)

    press(page, "Draw a fence")
    sheet = laid.bounding_box()
    for x, y in ((440, 410), (560, 410), (560, 270), (440, 270), (440, 410)):
        page.mouse.click(sheet["x"] + x / 1000 * sheet["width"], sheet["y"] + y / 700 * sheet["height"])
    expect(page.locator(".grip.corner")).to_have_count(4)
    assert verdict(page) != "EXCEEDS"
    picture(page, "plan-traced")
    assert any("site plan plan.pdf" in own.extract_text() and own.images for own in exhibit(page).pages)
    with page.expect_response("**/api/save*"):
        page.click("#save")
    corners = tomllib.loads(path.read_text())["fence"][0]["offsets"]
    assert corners == [pytest.approx(corner, abs=0.5) for corner in box(-6, -6, 6, 8)]


def test_no_name_lies_under_a_grip_or_on_another(tmp_path, edit):
    write_site(tmp_path, [{"offset": [5 * (n % 4), 4 * (n // 4)], "elevation": 8} for n in range(12)])
    page = edit()
    verdict(page)
    for view in ("Station", "Zones"):
        press(page, view)
        picture(page, f"labels-{view}")
        names, grips = (
            [shapely.box(b["x"], b["y"], b["x"] + b["width"], b["y"] + b["height"]) for b in boxes]
            for boxes in (
                [own.bounding_box() for own in page.locator(f"{kind}.antenna:visible").all()]
                for kind in (".tag", ".grip")
            )
        )
        assert names and not any(
            name.intersection(other).area > 4 for name in names for other in names + grips if other is not name
        )
