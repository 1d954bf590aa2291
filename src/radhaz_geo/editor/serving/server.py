"""Serves the editor to this computer alone."""

import logging
import secrets
import socket
import sys

from waitress.server import create_server

from radhaz_geo.basics.errors import InputError
from radhaz_geo.editor.serving.guard import MOST_REQUEST_BYTES
from radhaz_geo.editor.serving.routes import editor_app
from radhaz_geo.editor.session import Session


class Server:
    """Port 0 is any that is free."""

    def __init__(self, session: Session, port: int = 0) -> None:
        try:
            listener = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            cause = (error.strerror or "").partition(" (")[0].lower()
            raise InputError(f"--port: {port} can't be used ({cause}). Choose another, or leave it out.") from None
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://127.0.0.1:{port}/?token={token}"
        logging.getLogger("waitress").setLevel(logging.ERROR)
        self._server = create_server(
            editor_app(session, port, token),
            sockets=[listener],
            threads=8,
            max_request_body_size=MOST_REQUEST_BYTES,
            # Past these, it would write temporary files.
            inbuf_overflow=2 * MOST_REQUEST_BYTES,
            outbuf_overflow=sys.maxsize,
        )

    def run(self) -> None:
        """Until Ctrl-C."""
        self._server.run()
