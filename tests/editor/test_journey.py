"""From an empty folder to an exhibit that complies, in real Chromium."""

import json
import tomllib

import pytest
import shapely
from editor_kit import drag, enter, exhibit_of, picture, pixel, press, save, step, verdict, zoom_to
from exhibit_kit import CONCLUSIONS
from kit import mapped
from playwright.sync_api import expect
from pypdf import PdfReader

pytestmark = pytest.mark.slow

STATION = {
    "Station name": "Invented uplink",
    "Position": "40 00 00 N, 100 00 00 W",
    "Diameter": "2.4 m",
    "Transmit band": "14.25 GHz",
    "Maximum power": "100 W",
}
ANGLES = {"True azimuth": "150", "Elevation": "20"}
LATER = {"gain": "48.9", "feed_diameter": "14", "mount_height": "8"}


def surround(mirror):
    """A store with no height is under the beam."""
    mirror.overture = [
        (shapely.box(-22, 6, -6, 18), {"height": 6.0, "names": {"primary": "Studio"}}),
        (shapely.box(14, 4, 26, 14), {"height": 4.0}),
        (shapely.box(14, -44, 32, -30), {"names": {"primary": "Store"}}),
    ]


def first_page(reader):
    return " ".join(reader.pages[0].extract_text().split())


def agrees_with_map(page, path):
    summary = json.loads((mapped(path) / "summary.json").read_text("utf-8"))
    titles = page.eval_on_selector_all(
        "#cards .finding", "all => all.map(title => [+title.dataset.finding, title.querySelector('b').textContent])"
    )
    assert [title for _, title in sorted(titles)] == [finding["title"] for finding in summary["findings"]]
    conditions = page.locator("#conditions li").all_text_contents()
    assert " ".join([page.inner_text("#verdict p"), *conditions]) == summary["message"]
    return summary


def test_with_the_mouse(tmp_path, mirror, edit):
    surround(mirror)
    page = edit()
    start = page.locator("#start")
    start.get_by_label("Angles").check()
    for label, text in (STATION | ANGLES | {"Maximum power": "100 MW"}).items():
        start.get_by_label(label, exact=True).fill(text)
    page.click("#begin")
    expect(start.locator('[data-key="power"] .fault')).to_contain_text("MW")
    start.get_by_label("Maximum power", exact=True).fill("100 W")
    page.click("#begin")
    expect(start).to_be_hidden()
    assert [enter(page, key, text) for key, text in LATER.items()] == ["exceeds"] * 3

    step(page, "surroundings")
    page.click("#fetch")
    expect(page.locator("#fetching")).to_contain_text("The requests show where the site is")
    picture(page, "2-fetch")
    assert mirror.requests == []
    page.click("#fetch-start")
    expect(page.locator("#fetching")).to_contain_text("3 buildings")
    page.click("#fetch-close")
    expect(page.locator("path.rh-building")).to_have_count(2)
    picture(page, "2-surroundings")

    drag(page, pixel(page, 0, 0), pixel(page, 1, -1))
    press(page, "+ Fence")
    for corner in ((-3, 3), (5, 3), (5, -4), (-3, -4)):
        page.mouse.click(*pixel(page, *corner))
    expect(page.locator(".tag.length").first).to_contain_text(" ft")
    picture(page, "3-drawing")
    page.mouse.click(*pixel(page, -3, 3))
    expect(page.locator("#access")).to_be_visible()
    verdict(page)
    picture(page, "3-access")
    step(page, "findings")
    expect(page.locator("#cards")).to_contain_text("Limit exceeded outside the south fence")
    page.get_by_role("button", name="Apply: Extend the fence").click()
    assert verdict(page) == "unverified"

    page.evaluate(
        "window.slides = []; map.on('move', () => document.querySelector('.leaflet-pan-anim') && slides.push(1)); 0"
    )
    press(page, "Edit the building")
    page.locator('.leaflet-popup [name="height"]').fill("14 ft")
    assert page.evaluate("slides") == []  # a click on a form that is still sliding can land on the map
    picture(page, "5-height")
    page.locator(".leaflet-popup").get_by_role("button", name="Apply").click()
    assert verdict(page) == "controls-needed"
    step(page, "findings")
    press(page, "These are in place")
    assert verdict(page) == "compliant"
    written = save(page, tmp_path / "site.toml")
    expect(page.locator("#saved")).to_have_text("Saved in site.toml")
    zoom_to(page, "Station")
    picture(page, "6-compliant")
    assert CONCLUSIONS["compliant"] in first_page(exhibit_of(page))
    page.click("#solid")
    page.wait_for_selector("#view3d:not(.behind) > *")
    picture(page, "7-solid")

    assert {entry.name for entry in tmp_path.iterdir()} == {"site.toml", "site-data"}
    assert [fence.get("proposed") for fence in written["fence"]] == [None, True]
    assert (written["site"]["name"], written["site"]["latitude"]) == ("Invented uplink", "40 00 00 N")
    east_ft, north_ft = (float(text.removesuffix(" ft")) for text in written["antenna"][0]["offset"])
    assert (east_ft, north_ft) == pytest.approx((3.28, -3.28), abs=0.5)
    assert agrees_with_map(page, tmp_path / "site.toml")["verdict"] == "compliant"


def tab_to(page, selector, most=40, key="Tab"):
    for _ in range(most + 1):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return page.keyboard
        page.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {selector} in {most} presses")


def open_step(page, name):
    tab_to(page, "[role=tab]", key="Shift+Tab")
    return tab_to(page, f"#tab-{name}", 5, "ArrowRight")


def test_with_the_keyboard(tmp_path, mirror, edit):
    surround(mirror)
    page = edit()
    page.wait_for_selector("#start [name=name]:focus")
    for text in STATION.values():
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    tab_to(page, '[value="Angles"]', 2, "ArrowRight")
    for text in ANGLES.values():
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    page.wait_for_selector("#tab-station:focus")
    for key, text in LATER.items():
        tab_to(page, f'[name="{key}"]', 10).type(f"{text}\n")
    open_step(page, "surroundings")
    tab_to(page, "#fetch", 1).press("Enter")
    page.wait_for_selector("#fetch-start:focus")
    page.keyboard.press("Enter")
    expect(page.locator("#fetching")).to_contain_text("3 buildings")
    page.keyboard.press("Escape")
    page.wait_for_selector("path.rh-building")

    tab_to(page, ".grip.antenna").press("ArrowLeft")
    expect(page.locator('#panel [name="offset"]')).to_have_value("-1 ft, 0 ft")
    tab_to(page, '[data-tool="fence"]', key="Shift+Tab").press("Enter")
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
    assert verdict(page) == "exceeds"
    open_step(page, "findings")
    page.wait_for_selector(".offers.fences .main:enabled")
    tab_to(page, ".offers.fences .main", 2).press("Enter")
    assert verdict(page) == "unverified"

    tab_to(page, '#cards [name="height"]', 3).type("14\n")
    assert verdict(page) == "controls-needed"
    tab_to(page, "#cards .remedy button", 4).press("Enter")
    assert verdict(page) == "compliant"
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved in site.toml")
    open_step(page, "exhibit")
    tab_to(page, "#download", 6).press("Enter")
    page.wait_for_selector("#checklist[open]")
    with page.expect_download() as download:
        tab_to(page, "#go-on").press("Enter")
    assert CONCLUSIONS["compliant"] in first_page(PdfReader(download.value.path()))
    assert tomllib.loads((tmp_path / "site.toml").read_text())["building"][-1]["height"][1] == "14 ft"
    agrees_with_map(page, tmp_path / "site.toml")
