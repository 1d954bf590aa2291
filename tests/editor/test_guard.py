import http.client
import socket
from urllib.parse import urlsplit

import pytest
from editor_kit import HOST, Editor, running
from kit import run, write_site

from radhaz_geo.editor.serving.guard import MOST_REQUEST_BYTES


@pytest.fixture
def editor(tmp_path):
    return Editor(write_site(tmp_path))


def statuses(editor, token="secret", base_url=HOST, **headers):
    asked = {"base_url": base_url, "headers": headers}
    return {
        editor.client.get(f"/?token={token}", **asked).status_code,
        editor.client.get(f"/assets/{token or 'x'}/main.js", **asked).status_code,
        editor.client.post(f"/api/state?token={token}", json={}, **asked).status_code,
    }


def test_every_request_needs_the_token_and_our_own_host_and_origin(editor):
    assert (
        statuses(editor) == statuses(editor, Origin=HOST) == statuses(editor, base_url="http://localhost:8123") == {200}
    )
    for token in ("", "secre", "sécret"):
        assert statuses(editor, token) == {403}
    for other in ("http://other.invalid:8123", "http://127.0.0.1:8124"):
        assert statuses(editor, base_url=other) == statuses(editor, Origin=other) == {403}
    assert statuses(editor, Origin="null") == {403}
    assert editor.client.get("/nowhere", base_url=HOST).status_code == 403


def test_only_what_is_offered_is_served(editor):
    for name in ("editor.html", "..%2Fguard.py", "site.toml"):
        assert editor.client.get(f"/assets/secret/{name}?token=secret", base_url=HOST).status_code == 404
    assert editor.post("download", name="../site.toml").status_code == 404
    headers = editor.client.get("/?token=secret", base_url=HOST).headers
    assert "script-src 'self';" in headers["Content-Security-Policy"] and headers["Referrer-Policy"] == "strict-origin"


@pytest.mark.parametrize(
    "change",
    [
        None,
        {"do": "format"},
        {"do": "move", "index": -1, "at": [0, 0]},
        {"do": "move", "index": 0, "at": [91, 0]},
        {"do": "outline", "kind": "fence", "corners": [[40, -100]]},
        {"do": "set", "kind": "secrets", "key": "a", "text": "b"},
    ],
)
def test_a_senseless_change_is_refused(editor, change):
    assert editor.post("change", change=change).status_code == 400 and editor.ask("state")["isSaved"]


def test_the_server_is_on_loopback_with_a_new_token_and_a_size_limit(tmp_path):
    with running(tmp_path) as first, running(tmp_path) as second:
        address = urlsplit(first.address)
        assert address.hostname == "127.0.0.1" and len(address.query) > 30
        assert address.query != urlsplit(second.address).query
        connection = http.client.HTTPConnection("127.0.0.1", address.port)
        connection.request("POST", f"/api/state?{address.query}", headers={"Content-Length": MOST_REQUEST_BYTES + 1})
        assert connection.getresponse().status == 413
        connection.close()
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_is_a_clear_fault(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        said = run("edit", tmp_path / "site.toml", "--no-browser", "--port", taken.getsockname()[1], code=2).output
    assert "Choose another" in said
