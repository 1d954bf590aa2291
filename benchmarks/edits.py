"""Times `edit` in real Chromium: from a key press until the new result has been painted."""

import json
import os
import shutil
import statistics
import subprocess
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from scenes import FENCE, SITE, city, dish, teleport, terrain
from timing import COMMAND, floor_times_s

STEPS = 9
# For each change: what has the keyboard, and the key. No step repeats another.
CHANGES = {
    "power": ('[aria-label="Power"]', "ArrowLeft"),
    "azimuth": ('[aria-label="Azimuth"]', "ArrowRight"),
    "position": (".grip.antenna", "ArrowRight"),
}
IS_IDLE = """() => !document.querySelector(".stale, #proposal.behind")
  && !document.querySelector("#leeway").textContent.includes("Working them out")"""
WATCH = """() => {
  window.drawnAfter = new Promise((done) => addEventListener("keydown", (event) => {
    new MutationObserver((_, observer) => {
      if (document.body.classList.contains("stale")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - event.timeStamp)));
    }).observe(document.body, { attributes: true });
  }, { once: true, capture: true }));
}"""


def _seconds(page: Page, selector: str, key: str) -> float:
    page.focus(selector)
    page.wait_for_timeout(500)
    page.evaluate(WATCH)
    page.keyboard.press(key)
    return page.evaluate("drawnAfter") / 1000


def _median(page: Page, selector: str, key: str) -> tuple[float, float]:
    """That of the change, and of the floor, which is timed in turn with it while the editor is idle."""
    floors_s, seconds = [], []
    for _ in range(STEPS):
        page.wait_for_function(IS_IDLE)
        floors_s += floor_times_s(1)
        # The second comes while the editor still works on what follows the first, such as the remedies.
        _seconds(page, selector, key)
        seconds.append(_seconds(page, selector, key))
    return statistics.median(seconds), statistics.median(floors_s)


def _medians(page: Page, text: str, changes: dict[str, tuple[str, str]] = CHANGES) -> dict[str, tuple[float, float]]:
    Path("edit.toml").write_text(text)
    command = [*COMMAND, "edit", "edit.toml", "--no-browser", "--basemap", "none"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            page.goto(server.stdout.readline())
            page.wait_for_selector(".leaflet-overlay-pane canvas")
            return {name: _median(page, *how) for name, how in changes.items()}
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
        flat, hilly = (_medians(browser.new_page(), own) for own in (text, text + hills))
        text = teleport(Path("many.toml"), 24, Path("around.gpkg")).read_text()
        many = _medians(browser.new_page(), text, {"teleport": CHANGES["power"]})
    print(json.dumps(flat | {f"{name}, with terrain": times for name, times in hilly.items()} | many))
