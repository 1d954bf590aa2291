"""The 3D view in real Chromium, judged by its pixels and its labels."""

import io
import json
import re

import numpy as np
import pytest
from kit import NASTY, box, mapped, write_site, write_terrain
from PIL import Image
from pypdf import PdfReader

from radhaz_geo import assess, load_site
from radhaz_geo.report.web.solid import assets
from radhaz_geo.report.web.solid.scene import scene

TOWER = {"name": "Tower", "offsets": box(-10, 100, 10, 120), "height": 60}
COUNT_CONTEXTS = """() => {
  const own = HTMLCanvasElement.prototype.getContext;
  window.contexts = 0;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    window.contexts += kind.startsWith("webgl");
    return window.noWebgl && kind.startsWith("webgl") ? null : own.call(this, kind, ...rest);
  };
}"""


def map_of(folder, *arguments, **keys):
    return mapped(write_site(folder, *arguments, **keys), "--basemap", "none") / "map.html"


@pytest.fixture(scope="module")
def tower_map(tmp_path_factory):
    return map_of(tmp_path_factory.mktemp("tower"), buildings=[TOWER])


def switch(page, name):
    page.locator("#dimensions").get_by_role("button", name=name).click()


def settle(page):
    page.wait_for_selector(".v3-view[aria-busy=false]")


def in_3d(page, motion="reduce"):
    page.emulate_media(reduced_motion=motion)
    switch(page, "3D")
    settle(page)
    return page


def marks(page):
    """The places of the labels that are on the screen."""
    settle(page)
    styles = page.locator(".v3-labels > *").evaluate_all("nodes => nodes.map((node) => node.style.transform)")
    return np.array([[float(n) for n in re.findall(r"(-?[\d.]+)px", style)] for style in styles if style])


def colours(page):
    """Masks of the red and of the yellow pixels, without the labels."""
    settle(page)
    shot = page.locator(".v3-view canvas").screenshot(style=".v3-labels { display: none }")
    red, green, blue = np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), dtype=int).transpose(2, 0, 1)
    return red - green > 80, (green - blue > 35) & (red - green < 45)


def test_nothing_is_loaded_until_it_is_opened(tower_map, visit):
    page = visit(tower_map, online=False)
    page.evaluate(COUNT_CONTEXTS)
    assert page.evaluate("typeof createView3d") == "undefined" and page.locator("#view3d *").count() == 0
    names = set(page.evaluate("Object.keys(window)"))
    red, yellow = colours(in_3d(page))
    assert red.sum() > 300 and yellow.sum() > 3000 and not page.locator("#map").is_visible()
    assert {name for name in page.evaluate("Object.keys(window)") if name[0] != "_"} - names == {"createView3d"}
    assert "each antenna alone" in page.inner_text(".v3-key")
    for tick in page.locator(".v3-key input").all():
        tick.uncheck()
    assert colours(page)[1].sum() < yellow.sum() / 10
    switch(page, "Plan")
    assert page.locator("#map").is_visible() and not page.locator("#view3d").is_visible()
    assert in_3d(page).evaluate("contexts") == 1 and page.blocked == []


def test_the_keyboard_and_the_mouse_orbit_pan_and_zoom(tower_map, visit):
    page = in_3d(visit(tower_map))
    canvas, home = page.get_by_label("3D view of the site"), marks(page)
    spread, north = np.ptp(home[:, 0]), page.locator(".v3-north").get_attribute("style")

    def is_turned():
        settle(page)
        return page.locator(".v3-north").get_attribute("style") != north

    def go_home():
        canvas.press("Home")
        assert marks(page) == pytest.approx(home) and not is_turned()

    canvas.press("ArrowLeft")
    assert is_turned()
    go_home()
    canvas.press("-")
    assert np.ptp(marks(page)[:, 0]) < 0.9 * spread
    canvas.press("+")
    assert marks(page) == pytest.approx(home, abs=0.2)
    canvas.press("Shift+ArrowRight")
    assert (marks(page)[:, 0] < home[:, 0] - 20).all() and not is_turned()
    go_home()
    page.mouse.move(900, 200)
    page.mouse.down()
    page.mouse.move(960, 200)
    page.mouse.up()
    assert is_turned()
    go_home()
    page.mouse.wheel(0, 300)
    page.wait_for_function(
        "x => !document.querySelector('.v3-name').style.transform.includes(`(${x}px`)", arg=home[-1, 0]
    )
    assert np.ptp(marks(page)[:, 0]) < 0.7 * spread


@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_a_finding_flies_to_its_place(tower_map, visit, motion):
    page = in_3d(visit(tower_map), motion)
    before = colours(page)[0].sum()
    is_flying = page.locator(".finding", has_text='inside "Tower"').evaluate(
        """async (button) => {
          performance.now = () => 0;
          button.click();
          await new Promise(requestAnimationFrame);
          delete performance.now;
          return document.querySelector(".v3-view").ariaBusy === "true";
        }"""
    )
    red = colours(page)[0]
    assert is_flying == (motion != "reduce") and red.sum() > 4 * before
    assert np.argwhere(red).mean(axis=0) == pytest.approx(np.divide(red.shape, 2), abs=60)


def test_a_thin_beam_stays_in_sight_from_end_to_end(tmp_path, visit):
    page = in_3d(visit(map_of(tmp_path, [{"diameter": 4.5, "gain": 54.5, "power": 3000, "mount_height": 6}])))
    page.locator(".v3-views").get_by_text("Whole beam").click()
    columns = np.flatnonzero(colours(page)[1].any(axis=0))
    assert len(columns) > 400 and np.diff(columns).max() < 4


def test_red_ground_shows_on_rough_terrain(tmp_path, visit):
    terrain = write_terrain(tmp_path, lambda x, y: 0.4 * np.maximum(y - 40, 0) + np.sin(x) * np.sin(y) * (y > 40))
    page = in_3d(visit(map_of(tmp_path, [{"elevation": 8, "mount_height": 5}], terrain=terrain)))
    page.locator(".finding").first.click()
    assert colours(page)[0].sum() > 3000


def test_without_webgl_it_says_so(tower_map, visit):
    page = visit(tower_map)
    page.evaluate(COUNT_CONTEXTS)
    page.evaluate("window.noWebgl = true")
    switch(page, "3D")
    page.locator(".finding").first.click()
    assert page.inner_text("#view3d").startswith("The 3D view needs WebGL")


def test_a_lost_context_is_told(tower_map, visit):
    page = in_3d(visit(tower_map))
    page.locator("#view3d canvas").evaluate(
        "c => c.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
    )
    page.wait_for_selector(".v3-sorry")
    page.locator(".finding").first.click()
    assert "has stopped the 3D view" in page.inner_text("#view3d")


def test_names_stay_text(tmp_path, visit):
    name = NASTY + "<!--<script><img src=x onerror=alert(1)>"
    page = in_3d(visit(map_of(tmp_path, [{"name": name}])))
    assert page.locator(".v3-name").text_content() == name and page.locator("#view3d img").count() == 0


def test_the_plan_is_what_prints(tower_map, visit):
    [sheet] = PdfReader(io.BytesIO(in_3d(visit(tower_map)).pdf())).pages
    assert "Side view" in sheet.extract_text() and "orbit" not in sheet.extract_text()


def test_another_page_can_show_one_scene_after_another(tmp_path, visit):
    first, second = (scene(assess(load_site(write_site(tmp_path, buildings=own)))) for own in ([], [TOWER]))
    (tmp_path / "own.html").write_text(
        f'<meta charset="utf-8"><style>{assets.style()}</style><div id="box" style="height: 600px" hidden></div>'
        f"<script>{assets.script()}const view = createView3d(box); view.show({json.dumps(first)});</script>",
        encoding="utf-8",
    )
    page = visit(tmp_path / "own.html")
    page.evaluate("box.hidden = false; view.resize()")
    page.locator("canvas").press("ArrowLeft")
    before, north = marks(page)[-1], page.locator(".v3-north").get_attribute("style")
    page.evaluate("scene => { view.show(scene); view.flyTo(999); }", second)
    assert page.locator(".v3-pin").count() == 2 and "Building" in page.inner_text(".v3-key")
    # The key has grown by a line.
    assert marks(page)[-1] == pytest.approx(before, abs=15)
    assert page.locator(".v3-north").get_attribute("style") == north


def test_it_adds_little_to_a_map_of_one_dish(tmp_path):
    terrain = write_terrain(tmp_path, lambda east, north: 20 * np.sin(east / 30) * np.sin(north / 40))
    dish = {"azimuth": [0, 360], "elevation": [10, 90], "power": 500, "feed_diameter": 0.15}
    page = map_of(tmp_path, [dish], terrain=terrain).read_bytes()
    assert 40_000 < page.index(b"<main>") - page.index(b"<style>.v3-view") < 300_000
