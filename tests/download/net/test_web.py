import base64
import gzip
import socket
from email.utils import formatdate

import pytest
from fetch_kit import web_of
from mirror import CATALOGUE, RELEASE, Answer, Mirror, arcgis_error, cut_off

from radhaz_geo import __version__
from radhaz_geo.basics import caps
from radhaz_geo.download.net import transport, web
from radhaz_geo.download.net.failures import Failure, FetchCancelled

STALLED = Answer(200, b"{}", sent=1, stalls=True)


def latest(mirror, **options):
    return web_of(mirror, **options).get_json(f"https://{CATALOGUE}/catalog.json", lambda found: found["latest"])


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (503, "status 503"),
        (429, "status 429"),
        (arcgis_error("Busy\x1b[2J"), r'the error "Busy \[2J"'),
        (Answer(200, b"<html>Please log in</html>"), "a web page"),
        (Answer(200, b'{"latest": "20'), "damaged"),
        (Answer(200, b"[]"), "not what was asked for"),
        (cut_off, "cut off"),
    ],
)
def test_a_fault_is_tried_again_ever_later_and_then_named(mirror, answer, cause):
    mirror.fail(CATALOGUE, answer, times=7)
    with pytest.raises(Failure, match=f"after 4 tries, .*{cause}"):
        latest(mirror)
    assert (len(mirror.requests), sum(mirror.waits_s)) == (4, 1 + 3 + 9)
    assert latest(mirror) == RELEASE


def test_a_refusal_is_not_tried_again(mirror):
    mirror.fail(CATALOGUE, Answer(403, b"<Error><Message>Access Denied</Message></Error>"))
    with pytest.raises(Failure, match='403, "Access Denied"'):
        latest(mirror)
    assert [request.headers["User-Agent"] for request in mirror.requests] == [f"radhaz-geo/{__version__}"]


@pytest.mark.parametrize(("said", "wait_s"), [("40", 40), (formatdate(1e9 + 60, usegmt=True), 60), ("soon", 1)])
def test_retry_after(mirror, monkeypatch, said, wait_s):
    monkeypatch.setattr(web.time, "time", lambda: 1e9)
    mirror.fail(CATALOGUE, Answer(429, headers=(("Retry-After", said),)), times=1)
    assert (latest(mirror), sum(mirror.waits_s)) == (RELEASE, wait_s)


def test_a_long_retry_after_is_passed_on(mirror):
    mirror.fail(CATALOGUE, Answer(503, headers=(("Retry-After", "3600"),)))
    with pytest.raises(Failure, match="60 minutes"):
        latest(mirror)
    assert (len(mirror.requests), mirror.waits_s) == (1, [])


@pytest.mark.parametrize(("module", "name"), [(transport, "SILENCE_S"), (web, "LONGEST_REPLY_S")])
def test_a_reply_that_never_ends(mirror, monkeypatch, module, name):
    monkeypatch.setattr(module, name, 0.02)
    mirror.fail(CATALOGUE, STALLED)
    with pytest.raises(Failure, match="timed out"):
        latest(mirror)


def test_a_cancel_is_heard_while_the_server_is_silent(mirror):
    mirror.fail(CATALOGUE, STALLED)
    with pytest.raises(FetchCancelled):
        latest(mirror, cancelled=lambda: bool(mirror.requests))


def test_no_network(mirror, closed_port):
    mirror.url = f"http://{closed_port}"
    with pytest.raises(Failure, match="no connection could be made"):
        latest(mirror)


@pytest.mark.parametrize(
    "answer",
    [
        Answer(200, b"{}", (("Content-Length", "2000000"),), stalls=True),
        Answer(200, gzip.compress(b" " * 2_000_000), (("Content-Encoding", "gzip"),)),
    ],
    ids=["promised", "packed"],
)
def test_the_limit_on_size(mirror, monkeypatch, answer):
    monkeypatch.setattr(caps, "DOWNLOAD_BYTES", 1_000_000)
    mirror.fail(CATALOGUE, answer)
    with pytest.raises(Failure, match=r"limit of 1 MB.*--radius"):
        latest(mirror)


def test_a_proxy_with_a_login(mirror, monkeypatch):
    with Mirror() as proxy:
        monkeypatch.setenv("HTTP_PROXY", proxy.url.replace("//", "//ann:p%40ss@"))
        assert (latest(mirror), proxy.requests) == (RELEASE, [])  # NO_PROXY
        monkeypatch.delenv("NO_PROXY")
        assert (latest(mirror), len(mirror.requests)) == (RELEASE, 1)
        assert proxy.requests[0].headers["proxy-authorization"] == f"Basic {base64.b64encode(b'ann:p@ss').decode()}"
        proxy.fail(CATALOGUE, 407)
        with pytest.raises(Failure, match="proxy asks for a login"):
            latest(mirror)


@pytest.mark.parametrize("form", ["http://ann:secret@{}", "socks5://ann:secret@{}", "http://ann:secret@{}x"])
def test_a_proxy_that_fails_keeps_its_password(mirror, monkeypatch, closed_port, form):
    monkeypatch.delenv("NO_PROXY")
    monkeypatch.setenv("HTTP_PROXY", form.format(closed_port))
    with pytest.raises(Failure, match="HTTPS_PROXY") as failure:
        latest(mirror)
    assert "secret" not in str(failure.value) and mirror.requests == []
