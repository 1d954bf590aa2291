"""Times `edit` in real Chromium: from a key press until the new result has been painted."""

import json
import os
import shutil
import statistics
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright
from scenes import FENCE, SITE, city, dish, teleport, terrain
from timing import COMMAND, floor_times_s

STEPS = 9
# For each change: what has the keyboard, and the key. No step repeats another.
CHANGES = {
    "power": ('[aria-label="Power"]', "ArrowLeft"),
    "azimuth": ('[aria-label="Azimuth"]', "ArrowRight"),
    "position": (".grip.antenna", "ArrowRight"),
}
DRAG_DEG, DRAG_STEP_DEG = 30, 2.5
IS_IDLE = """() => !document.querySelector(".stale, .working")"""
WATCH = """() => {
  window.drawnAfter = new Promise((done) => addEventListener("keydown", (event) => {
    new MutationObserver((_, observer) => {
      if (document.body.classList.contains("stale")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - event.timeStamp)));
    }).observe(document.body, { attributes: true });
  }, { once: true, capture: true }));
}"""


class Times(NamedTuple):
    median_s: float
    slowest_s: float
    floor_s: float


def _seconds(page: Page, selector: str, key: str) -> float:
    page.focus(selector)
    page.wait_for_timeout(500)
    page.evaluate(WATCH)
    page.keyboard.press(key)
    return page.evaluate("drawnAfter") / 1000


def _timed(page: Page, selector: str, key: str) -> Times:
    """The floor is timed in turn with the changes, while the editor is idle."""
    floors_s, seconds = [], []
    for _ in range(STEPS):
        page.wait_for_function(IS_IDLE)
        floors_s += floor_times_s(1)
        # The second comes while the editor still works on what follows the first, such as the remedies.
        seconds += [_seconds(page, selector, key) for _ in range(2)]
    return Times(statistics.median(seconds), max(seconds), statistics.median(floors_s))


def _dragged(page: Page) -> Times:
    """Turns the dish through 30°, which takes its beam over ground that has not been read yet."""
    slider, key = CHANGES["azimuth"]
    page.wait_for_function(IS_IDLE)
    floors_s, seconds = floor_times_s(4), []
    for _ in range(round(DRAG_DEG / DRAG_STEP_DEG)):
        page.eval_on_selector(slider, f"slider => slider.step = {DRAG_STEP_DEG}")
        seconds.append(_seconds(page, slider, key))
    page.wait_for_function(IS_IDLE)
    return Times(statistics.median(seconds), max(seconds), statistics.median(floors_s + floor_times_s(4)))


@contextmanager
def _editing(browser: Browser, text: str) -> Iterator[Page]:
    Path("edit.toml").write_text(text)
    command = [*COMMAND, "edit", "edit.toml", "--no-browser", "--basemap", "none"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.stdout.readline())
            page.wait_for_selector(".leaflet-overlay-pane canvas")
            page.click("#tab-station")
            page.click("#trying summary")
            yield page
            page.close()
        finally:
            server.terminate()
            server.wait()
            shutil.rmtree("edit-data", ignore_errors=True)


def time_edits() -> None:
    """The beam strikes several buildings."""
    text = SITE + dish("ES-1", 3.8, 400, "azimuth = 200\nelevation = 10") + FENCE
    text += f'[[building]]\nfile = "{city(Path("around.gpkg"), 13_000, 85).name}"\n'
    hills = f'[terrain]\nfile = "{terrain(Path("around.tif"), 600, 10).name}"\nunit = "m"\n'
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"))
        with _editing(browser, text) as page:
            times = {name: _timed(page, *how) for name, how in CHANGES.items()}
        with _editing(browser, text + hills) as page:
            times["drag"] = _dragged(page)
            times |= {f"{name}, with terrain": _timed(page, *how) for name, how in CHANGES.items()}
        with _editing(browser, teleport(Path("many.toml"), 24, Path("around.gpkg")).read_text()) as page:
            times["teleport"] = _timed(page, *CHANGES["power"])
    print(json.dumps(times))
