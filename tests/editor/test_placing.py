"""Placing the site and a plan, in real Chromium."""

import pytest
from editor_kit import drop, picture, press, save, step, verdict, write_plan
from kit import box, write_site
from playwright.sync_api import expect

from radhaz_geo import load_site

pytestmark = pytest.mark.slow


def test_a_position_is_clicked_on_a_map(edit):
    def with_blank_tiles(route):
        tiles = [{"name": "Blank", "url": "data:,{z}/{x}/{y}", "credit": "", "last_zoom": 16}]
        route.fulfill(json=route.fetch().json() | {"tiles": tiles})

    page = edit()
    page.route("**/api/state*", with_blank_tiles)
    page.reload()
    page.click("#pick")
    position = page.locator("#start").get_by_label("Position", exact=True)
    for _ in range(4):
        page.click("#world")
    assert position.input_value() == ""  # so far it has only zoomed in
    page.click("#world")
    expect(position).not_to_have_value("")
    picture(page, "picking")
    assert list(map(float, position.input_value().split(","))) == pytest.approx([39, -98], abs=0.3)
    page.unroute_all(behavior="wait")


def test_a_plan_is_placed_by_a_length_and_then_all_is_moved(tmp_path, tmp_path_factory, edit):
    path = write_site(tmp_path, fences=[{"offsets": box(-6, -6, 6, 8), "access": "none"}], site={"units": "ft"})
    page = edit()
    verdict(page)
    drop(page, write_plan(tmp_path_factory.mktemp("elsewhere") / "plan.png"))
    page.get_by_role("button", name="Place it").click()
    page.get_by_label("By a known length and north").check()
    sheet = page.locator("#sheet img").bounding_box()
    for x, y in ((100, 600), (400, 600), (500, 350)):
        page.mouse.click(sheet["x"] + x / 1000 * sheet["width"], sheet["y"] + y / 700 * sheet["height"])
    page.click("#placing-next")
    expect(page.locator("#placing > .fault")).to_contain_text("is not a length")
    page.get_by_label("From 1 to 2 is").fill("98.4")
    picture(page, "plan-by-length")
    page.click("#placing-next")
    page.wait_for_selector("#map img.leaflet-image-layer")
    save(page, path)
    assert load_site(path).pictures[0].bounds_m == pytest.approx((-50, -35, 50, 35), abs=0.7)

    step(page, "station")
    position = page.locator('#panel [name="position"]')
    for answer, shown in (("Cancel", "40.0, -100.0"), ("Correct the position", "40.0002, -100")):
        position.fill("40.0002, -100")
        page.keyboard.press("Enter")
        expect(page.locator("#moving")).to_contain_text("72.9 ft north of the old one. Nothing has moved yet.")
        picture(page, "moving")
        press(page, answer)
        expect(position).to_have_value(shown)
        assert verdict(page) == "compliant"
    assert "offsets" in save(page, path)["fence"][0]
    assert load_site(path).pictures[0].bounds_m == pytest.approx((-50, -35, 50, 35), abs=0.7)
