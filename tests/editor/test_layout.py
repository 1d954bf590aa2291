"""The layout, the start and the page's accessibility, in real Chromium."""

import pytest
import shapely
from editor_kit import accessibility_faults, drop, picture, press, save, step, verdict
from kit import box, write_geojson, write_site
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

STEPS = ("station", "surroundings", "access", "findings", "exhibit")
LIST = "name,latitude,longitude,diameter,frequency,power,gain,mount_height,satellite\nA,40,-100,1.2,14,{},43,3 m,99W\n"
TABS_TO_THE_LAST_FIELD = """() => {
  const step = document.querySelector("[role=tabpanel]:not([hidden])");
  const stops = [...step.querySelectorAll("input, select, textarea, button, summary")];
  const isStop = (stop) => stop.tabIndex >= 0 && stop.checkVisibility() && (stop.type !== "radio" || stop.checked);
  return stops.filter(isStop).findLastIndex((stop) => stop.closest(".field")) + 1;
}"""


def test_every_step_of_the_example_passes_axe_and_leaves_the_map_most_of_the_window(edit):
    page = edit()
    page.wait_for_selector("#start[open]")
    assert accessibility_faults(page) == []
    page.click("#example")
    assert verdict(page) == "exceeds"
    page.wait_for_selector(".offers.others .remedy")
    window, frame = page.viewport_size, page.locator("#map").bounding_box()
    assert frame["width"] * frame["height"] > 0.6 * window["width"] * window["height"]
    assert page.evaluate("[...document.fonts].filter(font => font.status === 'loaded').length") == 2
    for name in STEPS:
        step(page, name)
        picture(page, f"example-{name}")
        assert accessibility_faults(page) == [] and page.evaluate(TABS_TO_THE_LAST_FIELD) <= 15, name
    page.click("#download")
    page.wait_for_selector("#checklist[open]")
    assert accessibility_faults(page) == []
    page.keyboard.press("Escape")

    step(page, "findings")
    card = page.locator(".cards .card", has=page.locator('[name="height"]'))
    expect(card.get_by_text("Accept")).to_have_count(0)
    card.locator(".finding").click()
    expect(page.locator("#sides .side svg").first).to_be_visible()
    for menu in ("Legend", "Layers", "Export"):
        page.locator(".menu summary", has_text=menu).click()
        picture(page, f"example-{menu}")
        assert accessibility_faults(page) == [], menu


def test_a_chip_leads_to_its_field(tmp_path, edit):
    fence = {"offsets": box(-9, -9, 9, 9), "access": "none", "proposed": True}
    write_site(tmp_path, [{"gain": None}], fences=[fence])
    page = edit()
    assert verdict(page) == "compliant"
    expect(page.locator(".chip")).to_have_text(["Fence to be built", "Gain assumed", "No buildings", "No terrain"])
    for chip, focused in (("Gain assumed", "[name=gain]"), ("Fence to be built", "[name=proposed]")):
        press(page, chip)
        expect(page.locator(f"#panel {focused}")).to_be_focused()
    press(page, "No terrain")
    expect(page.locator("#fetch")).to_be_visible()


def test_a_site_file_is_dropped_on_the_start(tmp_path, tmp_path_factory, edit):
    page = edit()
    page.wait_for_selector("#start[open]")
    (broken := tmp_path_factory.mktemp("elsewhere") / "broken.toml").write_text("[site")
    drop(page, broken)
    expect(page.locator("#waiting")).to_contain_text("line 1")
    drop(page, write_site(broken.parent))
    assert verdict(page) == "exceeds" and page.inner_text("#station-name") == "Invented"
    assert not (tmp_path / "site.toml").exists()


def test_geodata_that_is_dropped_on_the_start_waits_for_the_position(tmp_path_factory, edit):
    page = edit()
    page.wait_for_selector("#start[open]")
    town = tmp_path_factory.mktemp("elsewhere") / "town.geojson"
    drop(page, write_geojson(town, [(shapely.box(20, 0, 30, 9), {"name": "Barn", "height": 5})]))
    expect(page.locator("#waiting")).to_contain_text("town.geojson will be opened")
    values = {"position": "40, -100", "diameter": "1", "frequency": "Ku", "power": "2", "satellite": "99W"}
    for key, text in values.items():
        page.fill(f'#start [name="{key}"]', text)
    page.keyboard.press("Enter")
    expect(page.locator("#preview")).to_contain_text("Barn")
    expect(page.locator("#questions .field")).to_have_count(0)


def test_a_list_is_updated_by_dropping_it_again_and_replaced_only_by_name(tmp_path, tmp_path_factory, edit):
    page, folder = edit(), tmp_path_factory.mktemp("elsewhere")
    page.wait_for_selector("#start[open]")
    for name, watts, button, copy in (
        ("list.csv", 8, "Add it", "list.csv"),
        ("list.csv", 16, "Update list.csv", "list-2.csv"),
        ("other.csv", 4, "Replace list-2.csv", "other.csv"),
    ):
        (folder / name).write_text(LIST.format(watts))
        drop(page, folder / name)
        expect(page.locator("#preview")).to_contain_text(f"{watts} W")
        expect(page.locator("#opening-copy")).to_contain_text(f"its own copy, site-data/own/{copy}")
        expect(page.locator("#questions .field")).to_have_count(0)
        picture(page, f"list-{watts}")
        press(page, button)
        expect(page.locator("#station")).to_contain_text(f"{watts} W")
        expect(page.locator("#station")).to_contain_text("drop it here again")
        assert save(page, tmp_path / "site.toml")["inventory"] == {"file": f"site-data/own/{copy}"}


def test_a_building_file_of_a_like_name_can_be_added_beside_the_first(tmp_path, tmp_path_factory, edit):
    write_site(tmp_path)
    page, folder = edit(), tmp_path_factory.mktemp("elsewhere")
    verdict(page)
    for name, east_m, button in (("town.geojson", 20, "Add it"), ("town-2.geojson", 40, "Add it as well")):
        write_geojson(folder / name, [(shapely.box(east_m, 0, east_m + 10, 9), {"name": name, "height_m": 5})])
        drop(page, folder / name)
        expect(page.locator("#preview")).to_contain_text(name)
        press(page, button)
        expect(page.locator("#opening")).to_be_hidden()
    files = [table["file"] for table in save(page, tmp_path / "site.toml")["building"]]
    assert files == ["site-data/own/town.geojson", "site-data/own/town-2.geojson"]


def test_tiles_get_a_referer_without_the_token(tmp_path, edit, listener):
    write_site(tmp_path)
    page = edit()
    verdict(page)
    page.route(f"{listener.url}/**", lambda route: route.continue_())
    with page.expect_request(f"{listener.url}/**") as asked:
        page.evaluate("url => void L.tileLayer(url + '/{z}/{x}/{y}.png', { maxZoom: 24 }).addTo(map)", listener.url)
    assert asked.value.all_headers()["referer"] == page.url.partition("?")[0]
