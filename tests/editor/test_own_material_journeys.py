"""A new user's three journeys and a dish on a wall, in real Chromium. The tutorials' pictures are taken from them."""

import os
import shutil

import pytest
import shapely
from editor_kit import drop, enter, exhibit_of, picture, pixel, press, save, step, verdict, write_plan, zoom_to
from exhibit_kit import CONCLUSIONS
from kit import ROOT, box, write_geojson, write_site
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

LINK = "https://www.google.com/maps/place/Yard/@40.002,-100.001,17z/data=!8m2!3d40!4d-100"


def test_from_a_pasted_link_to_an_exhibit(tmp_path, mirror, edit):
    mirror.overture = [(shapely.box(-24, 2, -8, 14), {"height": 6.0, "names": {"primary": "Studio"}})]
    page = edit()
    start = page.locator("#start")
    start.get_by_label("Position", exact=True).fill("https://maps.app.goo.gl/AbC")
    page.keyboard.press("Enter")
    expect(start.locator('[data-key="position"] .fault')).to_contain_text("holds no position")
    expect(start.locator("input:not([type]):visible")).to_have_count(6)
    values = {"name": "Invented uplink", "position": LINK, "diameter": "2.4", "frequency": "Ku", "power": "100"}
    for key, text in (values | {"satellite": "72W"}).items():
        start.locator(f'[name="{key}"]').fill(text)
    start.locator('[name="name"]').focus()
    expect(start.locator(".fault:visible")).to_have_count(0)
    picture(page, "ground-start")
    page.keyboard.press("Enter")
    expect(start).to_be_hidden()
    assert verdict(page) == "exceeds"
    # The lower rim is on the ground: 1.2 m times the cosine of 35.0°.
    expect(page.locator('#panel [name="mount_height"]')).to_have_attribute("placeholder", "3.2, assumed")
    expect(page.get_by_label("Unit of Centerline height")).to_have_value("ft")
    picture(page, "ground-station")
    step(page, "findings")
    press(page, "Enter the centerline height")
    page.keyboard.type("7\n")
    assert enter(page, "gain", "49") == "exceeds"

    step(page, "surroundings")
    page.click("#fetch")
    page.wait_for_selector("#fetch-start:visible")
    page.click("#fetch-close")
    assert not (tmp_path / "site.toml").exists()
    page.click("#fetch")
    page.click("#fetch-start")
    expect(page.locator("#fetching")).to_contain_text("1 building")
    page.click("#fetch-close")
    expect(page.locator('[data-slot="structure basic"] :is(input, textarea):visible')).to_have_count(2)
    expect(page.locator('#surroundings [name="height"]')).to_have_count(0)
    step(page, "findings")
    page.wait_for_selector("path.rh-building")
    with page.expect_response("**/api/proposal*"):
        page.check("#rectangle")
    expect(page.locator('.offers.fences [title*="in 4 runs"]')).to_be_visible()
    expect(page.locator(".offers.others")).to_contain_text("Raise the centerline to")
    picture(page, "ground-deciding")
    page.get_by_role("button", name="Apply: Build").click()
    verdict(page)
    press(page, "These are in place")
    assert verdict(page) == "compliant"

    step(page, "exhibit")
    page.click("#download")
    expect(page.locator("#recital")).to_contain_text("Diameter2.40 m (7.9 ft)")
    picture(page, "ground-checklist")
    page.locator("#checklist li", has_text="feed diameter").get_by_role("button").click()
    page.keyboard.type("14\n")
    step(page, "exhibit")
    enter(page, "applicant", "Invented Uplink LLC")
    picture(page, "ground-exhibit")
    step(page, "findings")
    press(page, "Keep")
    page.get_by_text("Margins", exact=True).click()
    expect(page.locator("#margins")).to_contain_text("Position")
    picture(page, "ground-done")
    text = " ".join(exhibit_of(page).pages[0].extract_text().split())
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
    verdict(page)
    step(page, "findings")
    expect(page.locator("#findings .finding").first).to_contain_text("An antenna stands inside a building")
    expect(page.locator("#findings .card", has_text="ES-1")).to_have_count(1)
    page.wait_for_selector("path.rh-building")
    picture(page, "roof-finding")
    press(page, "Put it on this roof")
    assert verdict(page) == "exceeds"
    page.get_by_role("button", name='barrier on "Works"').click()
    verdict(page)
    page.click("#solid")
    page.wait_for_selector("#view3d:not(.behind) > *")
    page.locator("#view3d").get_by_role("button", name="Zones").click()
    page.wait_for_timeout(1000 * bool(os.environ.get("SCREENSHOTS")))  # for the camera to arrive
    picture(page, "roof-solid")
    written = save(page, path)
    assert written["antenna"][0]["mounted_on"] == written["fence"][0]["mounted_on"] == "Works"
    assert written["building"][0]["file"] == "site-data/own/city.geojson"


def test_a_fence_traced_from_a_pdf_plan(tmp_path, tmp_path_factory, edit):
    path = write_site(tmp_path, site={"units": "m"})
    page = edit()
    verdict(page)
    with page.expect_file_chooser() as chooser:
        press(page, "Open…")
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

    press(page, "+ Fence")
    sheet = laid.bounding_box()
    for x, y in ((440, 410), (560, 410), (560, 270), (440, 270), (440, 410)):
        page.mouse.click(sheet["x"] + x / 1000 * sheet["width"], sheet["y"] + y / 700 * sheet["height"])
    expect(page.locator(".grip.corner")).to_have_count(4)
    assert verdict(page) != "exceeds"
    picture(page, "plan-traced")
    assert any("site plan plan.pdf" in own.extract_text() and own.images for own in exhibit_of(page).pages)
    corners = save(page, path)["fence"][0]["offsets"]
    assert corners == [pytest.approx(corner, abs=0.5) for corner in box(-6, -6, 6, 8)]


def test_a_vsat_on_a_wall(tmp_path, edit):
    shutil.copy(ROOT / "sites/wall-vsat.toml", tmp_path / "site.toml")
    page = edit()
    assert verdict(page) == "compliant"
    picture(page, "wall-station")
    press(page, "No window near the feed")
    expect(page.locator("#cards .finding:focus")).to_be_visible()
    expect(page.locator("#sides .side svg").first).to_be_visible()
    picture(page, "wall-finding")


def test_no_name_lies_under_a_grip_or_on_another(tmp_path, edit):
    write_site(tmp_path, [{"offset": [5 * (n % 4), 4 * (n // 4)], "elevation": 8} for n in range(12)])
    page = edit()
    verdict(page)
    for view in ("Station", "Zones"):
        zoom_to(page, view)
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
