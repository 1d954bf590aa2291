"""Asks the services, one request at a time: retries, redirects, the limit on size, progress and cancelling."""

import json
import math
import re
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

from radhaz_geo.basics import caps
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.download.net import routes
from radhaz_geo.download.net.failures import Absent, Failure, FetchCancelled, Passing
from radhaz_geo.download.net.transport import Reply, Transport, proxy_refusal

_T = TypeVar("_T")

BACK_OFF_S = (1.0, 3.0, 9.0)
LONGEST_WAIT_S = 120.0
# A server that drips would never time out.
LONGEST_REPLY_S = 1200.0
_TICK_S = 0.25
_MOST_REDIRECTS = 5
sleep = time.sleep


class Web:
    """`tell` gets what is being done and the bytes so far. It and `cancelled` are called in the caller's thread."""

    def __init__(self, mirror: str | None, tell: Callable[[str, int], None], cancelled: Callable[[], bool]) -> None:
        self.received_bytes = 0
        self._mirror, self._tell, self._cancelled = mirror, tell, cancelled
        self._transport, self._doing = Transport(), ""

    def close(self) -> None:
        self._transport.close()

    def doing(self, text: str) -> None:
        self._doing = text
        self.tick()

    def expect(self, size_bytes: int) -> None:
        if self.received_bytes + size_bytes > caps.DOWNLOAD_BYTES:
            raise Failure(
                f"the download would pass the limit of {caps.DOWNLOAD_BYTES / caps.MEGABYTE:g} MB. "
                "Fetch less, with --radius or --only"
            )

    def get(self, url: str, read: Callable[[Reply], _T], headers: Mapping[str, str] | None = None) -> _T:
        """`read` raises `Passing` for a body that is not what was asked for, which is then asked for again."""
        waits_s = list(BACK_OFF_S)
        while True:
            try:
                return read(self._followed(url, headers or {}))
            except Passing as failure:
                if failure.wait_s > LONGEST_WAIT_S:
                    minutes = math.ceil(failure.wait_s / 60)
                    raise Failure(f"{failure}, and asks to be left alone for {minutes:,} minutes") from None
                if not waits_s:
                    raise Failure(f"after {len(BACK_OFF_S) + 1} tries, {failure}") from None
                self._pause(max(waits_s.pop(0), failure.wait_s))

    def get_json(self, url: str, read: Callable[[Any], _T]) -> _T:
        """`read` may take the document's form for granted."""

        def parsed(reply: Reply) -> _T:
            try:
                if "error" not in (document := json.loads(reply.body)):
                    return read(document)
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
                pass
            raise not_data(reply.body)

        return self.get(url, parsed, {"Accept-Encoding": "gzip"})

    def tick(self, note: str = "") -> None:
        if self._cancelled():
            raise FetchCancelled
        self._tell(self._doing + note, self.received_bytes)

    def _pause(self, wait_s: float) -> None:
        for _ in range(math.ceil(wait_s / _TICK_S)):
            self.tick(f": no luck, trying again in {math.ceil(wait_s)} s")
            sleep(_TICK_S)

    def _followed(self, url: str, headers: Mapping[str, str]) -> Reply:
        for _ in range(_MOST_REDIRECTS + 1):
            reply = self._awaited(routes.routed(url, self._mirror), headers)
            if reply.status in (200, 206):
                return reply
            if reply.status not in (301, 302, 303, 307, 308) or "Location" not in reply.headers:
                raise _refusal(reply)
            url = routes.redirected(url, reply.headers["Location"], self._mirror)
        raise Failure("it redirects without end")

    def _awaited(self, address: str, headers: Mapping[str, str]) -> Reply:
        """In a thread of its own: a waiting socket hears no cancel, nor on Windows Ctrl-C."""
        self.tick()
        result: Future[Reply] = Future()
        dropped, deadline_s = threading.Event(), time.monotonic() + LONGEST_REPLY_S

        def take(size_bytes: int, promised_bytes: int) -> None:
            if dropped.is_set():
                raise FetchCancelled
            self.expect(size_bytes + promised_bytes)
            self.received_bytes += size_bytes

        def ask() -> None:
            try:
                result.set_result(self._transport.get(address, headers, take))
            except BaseException as error:
                result.set_exception(error)

        threading.Thread(target=ask, daemon=True).start()
        try:
            while not wait([result], _TICK_S).done:
                self.tick()
                if time.monotonic() > deadline_s:
                    raise Failure("it timed out: the reply came too slowly")
            return result.result()
        finally:
            dropped.set()


def _message(body: bytes) -> str | None:
    """ArcGIS's or S3's."""
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        error = json.loads(body)["error"]
        return quoted(str(error["message"] if isinstance(error, dict) else error).rstrip("."))
    found = re.search(rb"<Message>([^<]*)", body[:2000])
    return quoted(found[1].decode(errors="replace").rstrip(".")) if found else None


def not_data(body: bytes) -> Passing:
    if message := _message(body):
        return Passing(f"it answered with the error {message}", _asked_wait_s(body))
    if body.lstrip().startswith(b"<"):
        return Passing("it sent a web page in place of the data. If the network has a login page, log in first")
    return Passing("its reply was damaged, or not what was asked for")


def _refusal(reply: Reply) -> Failure:
    if reply.status == 407:
        return proxy_refusal()
    cause = f"it answered with status {reply.status}" + (f", {message}" if (message := _message(reply.body)) else "")
    if reply.status in (408, 425, 429) or reply.status >= 500:
        return Passing(
            cause, max(_retry_after_s(reply.headers.get("Retry-After", "").strip()), _asked_wait_s(reply.body))
        )
    return Absent(cause) if reply.status == 404 else Failure(cause)


def _asked_wait_s(body: bytes) -> float:
    """Over its quota, ArcGIS names the wait in its error, and not in a header."""
    found = re.search(rb"(?i)retry after ([0-9]{1,9}) ?s", body[:2000])
    return float(found[1]) if found else 0.0


def _retry_after_s(text: str) -> float:
    """Seconds, or a date."""
    if re.fullmatch(r"[0-9]{1,12}(\.[0-9]*)?", text):
        return float(text)
    try:
        return max(parsedate_to_datetime(text).timestamp() - time.time(), 0.0)
    except (ValueError, OverflowError, OSError):
        return 0.0
