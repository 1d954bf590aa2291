import os
import shutil
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO

import loopback
import pytest
from hypothesis import settings
from PIL import Image

settings.register_profile("seeded", derandomize=True, max_examples=200, deadline=None, database=None)
settings.load_profile("seeded")
sys.addaudithook(loopback.guard)


@pytest.fixture(autouse=True)
def _only_loopback(monkeypatch):
    """A process that a test starts has no guard, so its requests go to a mirror's address that is refused."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "*")  # or the system's own settings would count
    monkeypatch.setenv("RADHAZ_GEO_MIRROR", "none: this test needs the mirror fixture")
    yield
    strays, loopback.strays[:] = list(loopback.strays), []
    assert strays == []


@pytest.fixture
def mirror(monkeypatch):
    """The public services, on loopback. The pauses between tries go to `waits_s`, and take no time."""
    from mirror import Mirror

    with Mirror() as served:
        served.waits_s = []
        monkeypatch.setenv("RADHAZ_GEO_MIRROR", served.url)
        monkeypatch.setattr("radhaz_geo.download.net.web.sleep", served.waits_s.append)
        yield served


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("no browser: install Chromium, or set CHROMIUM to its path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield launched
        launched.close()


@pytest.fixture
def listener():
    """A server on loopback that answers everything with a tile, and records each connection."""
    tile = BytesIO()
    Image.new("RGB", (256, 256), "green").save(tile, "PNG")

    class Handler(BaseHTTPRequestHandler):
        def setup(self):
            server.connections += 1
            super().setup()

        def do_GET(self):
            server.paths.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "image/png")
            self.end_headers()
            self.wfile.write(tile.getvalue())

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.connections, server.paths, server.url = 0, [], f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()
