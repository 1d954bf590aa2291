"""Drives the editor: through its requests, or in a browser."""

import os
import signal
import subprocess
import sys
import tomllib
from contextlib import contextmanager
from pathlib import Path

import shapely
from kit import to_degrees
from PIL import Image, ImageDraw
from pypdf import PdfReader

from radhaz_geo.editor.serving.routes import editor_app
from radhaz_geo.editor.session import Session
from radhaz_geo.report.web.basemap import Basemap

HOST = "http://127.0.0.1:8123"


def at(east, north):
    point = to_degrees(shapely.Point(east, north))
    return [point.y, point.x]


class Editor:
    """The requests of one page, with no socket."""

    def __init__(self, path):
        self.session = Session(path, Basemap("none"))
        self.client = editor_app(self.session, 8123, "secret").test_client()
        self.state = {"revision": 0}
        self.ask("state")

    def post(self, route, **body):
        body = {"revision": self.state["revision"]} | body
        return self.client.post(f"/api/{route}?token=secret", base_url=HOST, json=body)

    def ask(self, route, status=200, **body):
        response = self.post(route, **body)
        assert response.status_code == status, response.text
        if "isSaved" in response.json:
            self.state = response.json
        return response.json

    def change(self, do, gesture="", status=200, **what):
        return self.ask("change", status, change={"do": do, **what}, gesture=gesture)

    def set(self, key, text, kind="antenna", index=0, gesture=""):
        return self.change("set", gesture, kind=kind, index=index, key=key, text=text)

    def improvements(self):
        return [shown["text"] for shown in self.result()["improvements"]]

    def table(self, kind, index=0):
        return [table for table in self.state["tables"] if table["kind"] == kind][index]

    def result(self):
        return self.ask("result")

    def saved(self):
        self.ask("save")
        return self.session.draft.path.read_text("utf-8")


@contextmanager
def running(folder, *arguments):
    """The real command. Gives its process, with its `address`."""
    command = [sys.executable, "-m", "radhaz_geo", "edit", *arguments, "--no-browser", "--basemap", "none"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            process.said = process.stderr.read()


def verdict(page):
    """Once it is current."""
    page.wait_for_selector("body:not(.stale)")
    return page.get_attribute("#verdict .verdict", "data-verdict")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def step(page, name):
    page.click(f"#tab-{name}")


def enter(page, key, text):
    """Types a value into the open step, and gives the verdict."""
    page.fill(f'#panel [name="{key}"]:visible', text)
    page.keyboard.press("Enter")
    return verdict(page)


def save(page, path):
    with page.expect_response("**/api/save*"):
        page.click("#save")
    return tomllib.loads(path.read_text("utf-8"))


def zoom_to(page, view):
    page.get_by_text("Zoom to").click()
    press(page, view)


def exhibit_of(page):
    step(page, "exhibit")
    page.click("#download")
    with page.expect_download() as download:
        page.click("#go-on")
    return PdfReader(download.value.path())


def accessibility_faults(page):
    from axe_playwright_python.sync_playwright import Axe

    found = Axe().run(page).response["violations"]
    return [(fault["id"], node["html"][:150], node["failureSummary"]) for fault in found for node in fault["nodes"]]


def pixel(page, east, north, origin=None):
    """Where a point of the site is in the window."""
    point = page.evaluate("at => map.latLngToContainerPoint(at)", origin or at(east, north))
    frame = page.locator("#map").bounding_box()
    return frame["x"] + point["x"], frame["y"] + point["y"]


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def picture(page, name):
    """With SCREENSHOTS set to a folder, each step is kept there to look at."""
    if folder := os.environ.get("SCREENSHOTS"):
        page.wait_for_function("() => !document.querySelector('#findings:not([hidden]) .working')")
        page.screenshot(path=Path(folder) / f"{name}.png")


def write_plan(path, turn_deg=0):
    """An invented sheet of 1000 × 700 pixels, 10 to the metre, whose north arrow is turned clockwise by `turn_deg`.

    The antenna is at its middle, a red yard from (-6, -6) to (6, 8) m, and a black shed further east.
    """
    sheet = Image.new("RGB", (1000, 700), "white")
    pen = ImageDraw.Draw(sheet)
    pen.rectangle((440, 270, 560, 410), outline="red", width=4)
    pen.rectangle((700, 250, 800, 350), fill="black")
    pen.text((380, 430), "EQUIPMENT YARD (invented)", fill="black", font_size=18)
    pen.line((100, 600, 400, 600), fill="black", width=3)
    pen.text((220, 570), "30 m", fill="black", font_size=18)
    sheet.rotate(-turn_deg, fillcolor="white").save(path)
    return path


def drop(page, path):
    """As from a file manager."""
    script = """([name, bytes]) => {
      const files = new DataTransfer();
      files.items.add(new File([new Uint8Array(bytes)], name));
      document.querySelector("#map").dispatchEvent(new DragEvent("drop", { dataTransfer: files, bubbles: true }));
    }"""
    page.evaluate(script, [path.name, list(path.read_bytes())])
