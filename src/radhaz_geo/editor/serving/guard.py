"""Lets in only this run's page: other pages in the browser, and other users of the computer, can reach the port too."""

import secrets

from flask import Flask, Response, abort, request

MOST_REQUEST_BYTES = 1_000_000
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; font-src "
        "data:; img-src data: http: https:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
    ),
    # OpenStreetMap's tiles need a Referer. It has only the origin, so no tile server learns the token.
    "Referrer-Policy": "strict-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask, port: int, token: str) -> None:
    hosts = [f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]
    app.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES

    @app.before_request
    def check() -> None:
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin") not in (None, f"http://{host}"):
            abort(403, "This editor answers only its own page.")
        # A script's imports can't carry a query, so those have the token in their path.
        given = request.args.get("token") or (request.view_args or {}).get("token", "")
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, "Open the whole address that `radhaz-geo edit` printed, with its token.")

    @app.after_request
    def mark(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
