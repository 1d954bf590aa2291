"""Takes the README's and the tutorials' pictures. Needs Chromium and pdftoppm, and `make example` run first."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs/images"
COMMAND = [sys.executable, "-m", "radhaz_geo"]

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    subprocess.run([*COMMAND, "map", ROOT / "sites/teleport.toml", "--basemap", "none", "--out", folder], check=True)
    page.goto((Path(folder) / "map.html").as_uri())
    page.screenshot(path=IMAGES / "map.png")

    edit = [*COMMAND, "edit", "--no-browser", "--basemap", "none"]
    with subprocess.Popen(edit, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.goto(server.stdout.readline())
            page.click("#example")
            page.wait_for_selector(".offers.others .remedy")
            page.screenshot(path=IMAGES / "editor.png")
        finally:
            server.terminate()

exhibit = ROOT / "outputs/example/exhibit.pdf"
subprocess.run(["pdftoppm", "-r", "110", "-singlefile", "-png", exhibit, IMAGES / "exhibit"], check=True)

with tempfile.TemporaryDirectory() as folder:
    journeys = [sys.executable, "-m", "pytest", "-q", ROOT / "tests/editor/test_own_material_journeys.py"]
    subprocess.run(journeys, env=os.environ | {"SCREENSHOTS": folder}, check=True)
    for tutorial in (ROOT / "docs").glob("tutorial-*.md"):
        for name in re.findall(r"images/([\w-]+\.png)", tutorial.read_text("utf-8")):
            Image.open(Path(folder) / name).convert("RGB").quantize(256).save(IMAGES / name, optimize=True)
