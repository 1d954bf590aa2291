"""From an empty folder to an exhibit that complies, in real Chromium."""

import json
import tomllib

import pytest
import shapely
from editor_kit import drag, picture, pixel, verdict
from exhibit_kit import CONCLUSIONS
from kit import mapped
from playwright.sync_api import expect
from pypdf import PdfReader

pytestmark = pytest.mark.slow

STATION = {
    "Position": "40 00 00 N, 100 00 00 W",
    "Diameter": "2.4 m",
    "Frequency": "14.25 GHz",
    "Maximum power": "100 W",
    "Transmit gain": "48.9 dBi",
    "Feed diameter": "14 cm",
    "Centerline height": "8 ft",
    "or true azimuth": "150",
    "and elevation": "20",
}


def surround(mirror):
    """A store with no height is under the beam."""
    mirror.overture = [
        (shapely.box(-22, 6, -6, 18), {"height": 6.0, "names": {"primary": "Studio"}}),
        (shapely.box(14, 4, 26, 14), {"height": 4.0}),
        (shapely.box(14, -44, 32, -30), {"names": {"primary": "Store"}}),
    ]


def exhibit_text(download):
    return " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())


def agrees_with_map(page, path):
    summary = json.loads((mapped(path) / "summary.json").read_text("utf-8"))
    assert page.locator("#findings .finding b").all_inner_texts() == [f["title"] for f in summary["findings"]]
    assert (
        " ".join([page.inner_text("#verdict p b"), *page.locator("#conditions li").all_text_contents()])
        == summary["message"]
    )
    return summary


def test_with_the_mouse(tmp_path, mirror, edit):
    surround(mirror)
    page = edit()
    start = page.locator("#start")
    start.locator("summary").last.click()
    for label, text in (STATION | {"Maximum power": "100 MW"}).items():
        start.get_by_label(label, exact=True).fill(text)
    page.click("#begin")
    expect(start.locator('[data-key="power"] .fault')).to_contain_text("MW")
    picture(page, "1-start")
    start.get_by_label("Maximum power").fill("100 W")
    page.click("#begin")
    expect(start).to_be_hidden()
    assert verdict(page) == "EXCEEDS"

    page.click("#fetch")
    expect(page.locator("#fetching")).to_contain_text("The requests show where the site is")
    picture(page, "2-fetch")
    assert mirror.requests == []
    page.click("#fetch-start")
    expect(page.locator("#fetching")).to_contain_text("3 buildings")
    page.click("#fetch-close")
    expect(page.locator("path.rh-building")).to_have_count(2)

    drag(page, pixel(page, 0, 0), pixel(page, 1, -1))
    page.get_by_role("button", name="Draw a fence").click()
    for corner in ((-3, 3), (5, 3), (5, -4), (-3, -4)):
        page.mouse.click(*pixel(page, *corner))
    expect(page.locator(".tag.length").first).to_contain_text(" ft")
    picture(page, "3-drawing")
    page.mouse.click(*pixel(page, -3, 3))
    expect(page.locator("#findings")).to_contain_text("Limit exceeded outside the south fence")
    expect(page.locator("#adopt")).to_be_enabled(timeout=30_000)
    picture(page, "4-breach")
    page.click("#adopt")
    assert verdict(page) == "UNVERIFIED"

    page.evaluate(
        "window.slides = []; map.on('move', () => document.querySelector('.leaflet-pan-anim') && slides.push(1)); 0"
    )
    page.get_by_role("button", name="Set its height or access").click()
    page.locator('.leaflet-popup [name="height"]').fill("14 ft")
    assert page.evaluate("slides") == []  # a click on a form that is still sliding can land on the map
    picture(page, "5-height")
    page.locator(".leaflet-popup").get_by_role("button", name="Apply").click()
    assert verdict(page) == "CONTROLS NEEDED"
    page.get_by_role("button", name="These are in place").first.click()
    assert verdict(page) == "COMPLIANT"
    page.click("#save")
    expect(page.locator("#saved")).to_have_text("site.toml: saved")
    page.get_by_role("button", name="Station", exact=True).click()
    picture(page, "6-compliant")
    page.click("#exhibit")
    with page.expect_download() as download:
        page.click("#go-on")
    assert CONCLUSIONS["compliant"] in exhibit_text(download)
    page.click("#solid")
    page.wait_for_selector("#view3d:not(.behind) > *")
    picture(page, "7-solid")

    assert {entry.name for entry in tmp_path.iterdir()} == {"site.toml", "site-data"}
    written = tomllib.loads((tmp_path / "site.toml").read_text("utf-8"))
    assert [fence.get("proposed") for fence in written["fence"]] == [None, True]
    assert written["site"]["latitude"] == "40 00 00 N"
    east_ft, north_ft = (float(text.removesuffix(" ft")) for text in written["antenna"][0]["offset"])
    assert (east_ft, north_ft) == pytest.approx((3.28, -3.28), abs=0.5)
    assert agrees_with_map(page, tmp_path / "site.toml")["verdict"] == "compliant"


def tab_to(page, selector):
    for _ in range(150):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return page.keyboard
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {selector}")


def test_with_the_keyboard(tmp_path, mirror, edit):
    surround(mirror)
    page = edit()
    page.wait_for_selector("#start[open]")
    for label, text in STATION.items():
        if label == "Transmit gain":
            tab_to(page, "#start .columns > :last-child summary").press("Enter")
        tab_to(page, "#" + page.locator("#start").get_by_label(label, exact=True).get_attribute("id")).type(text)
    tab_to(page, "#begin").press("Enter")
    expect(page.locator("#start")).to_be_hidden(timeout=30_000)
    tab_to(page, "#fetch").press("Enter")
    page.wait_for_selector("#fetch-start:focus")
    page.keyboard.press("Enter")
    expect(page.locator("#fetching")).to_contain_text("3 buildings")
    page.keyboard.press("Escape")
    page.wait_for_selector("path.rh-building")

    tab_to(page, ".grip.antenna").press("ArrowLeft")
    expect(page.locator('#panel [name="offset"]')).to_have_value("-1 ft, 0 ft")
    tab_to(page, '[data-tool="fence"]').press("Enter")
    for keys in ("Up Up Up Up Left Left Left Left", "Right " * 7, "Down " * 7, "Left " * 7, ""):
        for key in keys.split():
            page.keyboard.press(f"Arrow{key}")
            page.wait_for_selector(".leaflet-pan-anim", state="detached")
        page.keyboard.press("Enter")
    expect(page.locator(".grip.corner")).to_have_count(4)
    tab_to(page, ".grip.corner").press("Insert")
    expect(page.locator(".grip.corner")).to_have_count(5)
    page.keyboard.press("Control+z")
    expect(page.locator(".grip.corner")).to_have_count(4)
    assert verdict(page) == "EXCEEDS"
    page.wait_for_selector("#adopt:enabled")
    tab_to(page, "#adopt").press("Enter")
    assert verdict(page) == "UNVERIFIED"

    tab_to(page, "#findings li:first-child .actions button:last-child").press("Enter")
    page.keyboard.type("The store is 14 ft tall, measured on site.")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert verdict(page) == "CONTROLS NEEDED"
    tab_to(page, "#findings li:first-child .actions button").press("Enter")
    assert verdict(page) == "COMPLIANT"
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("site.toml: saved")
    tab_to(page, "#exhibit").press("Enter")
    page.wait_for_selector("#checklist[open]")
    with page.expect_download() as download:
        tab_to(page, "#go-on").press("Enter")
    assert CONCLUSIONS["compliant"] in exhibit_text(download) and "measured on site" in exhibit_text(download)
    agrees_with_map(page, tmp_path / "site.toml")
