"""`edit`."""

import signal
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import Tiles
from radhaz_geo.editor.serving.server import Server
from radhaz_geo.editor.session import Session
from radhaz_geo.report.web.basemap import Basemap


def run_edit(path: Path, tiles: Tiles, port: int, opens_browser: bool) -> int:
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}. Make it, or check the path.")
    session = Session(path, Basemap(tiles.basemap, tiles.basemap_credit))
    server = Server(session, port)
    # A change waits its turn after each call to the system, and at Python's usual 5 ms a search would hold it up.
    sys.setswitchinterval(0.0005)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        terminal.say(f"Editing {path} at that address. Keep this window open; Ctrl-C stops it.", errors=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run()
    session.fetching.cancel()
    draft = session.draft
    if not draft.is_saved and draft.is_kept:
        terminal.warn([f"{path} has unsaved changes. They are kept in {draft.spare}, and `edit` brings them back."])
    elif not draft.is_saved:
        terminal.warn([f"{path} has unsaved changes, and its folder can't be written. Here is the whole file:"])
        terminal.verbatim(draft.content.decode(errors="replace"))
    return 0
