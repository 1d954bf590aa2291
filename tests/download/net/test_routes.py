"""Foreign addresses are only ever given to functions of text here. Whatever is asked is on loopback."""

import loopback
import pytest
from fetch_kit import web_of
from mirror import BUCKET, CATALOGUE, Answer

from radhaz_geo import InputError
from radhaz_geo.download.net import routes
from radhaz_geo.download.net.failures import Failure

URL = f"https://{CATALOGUE}/catalog.json"


def test_a_mirror_takes_the_host_into_its_path():
    assert routes.routed(f"{URL}?a=1%2C2", None) == f"{URL}?a=1%2C2"
    assert routes.routed(URL, "http://127.0.0.1:8000") == "http://127.0.0.1:8000/stac.overturemaps.org/catalog.json"


@pytest.mark.parametrize("via", [None, "http://127.0.0.1:8000"])
@pytest.mark.parametrize(
    "location",
    [
        "https://other.invalid/a",
        "//other.invalid/a",
        f"http://{CATALOGUE}/a",
        f"https://{CATALOGUE}.other.invalid/a",
        f"https://{CATALOGUE}@other.invalid/a",
        f"https://{CATALOGUE}:8443/a",
        f"https://{CATALOGUE}/%2e%2e/other.invalid/a",
        "https://[/a",
        "file:///a",
    ],
)
def test_only_listed_hosts_have_a_route(location, via):
    with pytest.raises(Failure, match="not a listed service"):
        routes.routed(routes.redirected(URL, location, via), via)


def test_a_redirect_off_the_list_is_not_followed(mirror, listener):
    mirror.fail(CATALOGUE, Answer(302, headers=(("Location", f"{listener.url}/{CATALOGUE}/catalog.json"),)))
    with pytest.raises(Failure, match="not a listed service"):
        web_of(mirror).get_json(URL, dict)
    assert (listener.connections, len(mirror.requests)) == (0, 1)


@pytest.mark.parametrize("form", ["{}/{}/catalog.json", "/{1}/catalog.json", "../{1}/catalog.json"])
def test_a_redirect_among_the_listed_hosts_is_followed(mirror, form):
    mirror.fail(BUCKET, Answer(307, headers=(("Location", form.format(mirror.url, CATALOGUE)),)))
    assert "latest" in web_of(mirror).get_json(f"https://{BUCKET}/moved", dict)


def test_endless_redirects(mirror):
    mirror.fail(CATALOGUE, Answer(302, headers=(("Location", "catalog.json"),)))
    with pytest.raises(Failure, match="without end"):
        web_of(mirror).get_json(URL, dict)


def test_a_mirror_that_is_no_address(monkeypatch):
    monkeypatch.setenv("RADHAZ_GEO_MIRROR", "127.0.0.1:8000")
    with pytest.raises(InputError, match=r"RADHAZ_GEO_MIRROR.*not a web address"):
        routes.mirror()


def test_the_guard_hears_of_connections_and_stops_strays(mirror, monkeypatch):
    heard = []
    with monkeypatch.context() as patch:
        patch.setattr(loopback, "is_loopback", lambda host: heard.append(host) or True)
        web_of(mirror).get_json(URL, dict)
    assert heard == ["127.0.0.1"] * 2  # the look-up and the connection
    for event, arguments in (("getaddrinfo", ("other.invalid", 443)), ("connect", (None, ("192.0.2.1", 443)))):
        with pytest.raises(RuntimeError, match="not loopback"):
            loopback.guard(f"socket.{event}", arguments)
        assert loopback.strays.pop()
