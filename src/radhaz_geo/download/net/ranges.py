"""A large file on a server, of which only some stretches are downloaded."""

import io
import re
from collections.abc import Iterable
from functools import partial

from radhaz_geo.download.net.failures import Failure, Passing
from radhaz_geo.download.net.transport import Reply
from radhaz_geo.download.net.web import Web, not_data

# A gap this small costs less than another request.
_BRIDGED_BYTES = 16_384
_RANGE = re.compile(r"bytes (\d{1,15})-(\d{1,15})/(\d{1,15})")


class Stretches(io.RawIOBase):
    """Reads like the whole file, within what `load` has brought. Reading never goes to the network."""

    def __init__(self, web: Web, url: str, tail_bytes: int, last_bytes: bytes) -> None:
        """Brings the file's tail, which must end in `last_bytes`."""
        self.size_bytes = 0
        self._web, self._url, self._at = web, url, 0
        self._held: list[tuple[int, bytes]] = []

        def keep_tail(reply: Reply) -> None:
            if not reply.body.endswith(last_bytes):
                raise not_data(reply.body)
            self._keep(None, reply)

        web.get(url, keep_tail, {"Range": f"bytes=-{tail_bytes}"})

    def load(self, spans: Iterable[tuple[int, int]]) -> None:
        joined: list[tuple[int, int]] = []
        for start, end in sorted(span for span in spans if self._find(*span) is None):
            if not 0 <= start <= end <= self.size_bytes:
                raise Failure("one of its files is damaged")
            if joined and start <= joined[-1][1] + _BRIDGED_BYTES:
                start, end = joined[-1][0], max(end, joined.pop()[1])
            joined.append((start, end))
        self._web.expect(sum(end - start for start, end in joined))
        for start, end in joined:
            self._web.get(self._url, partial(self._keep, (start, end)), {"Range": f"bytes={start}-{end - 1}"})

    def _keep(self, span: tuple[int, int] | None, reply: Reply) -> None:
        # A server or a proxy that knows nothing of ranges sends it all.
        start, end, size_bytes = 0, len(reply.body), len(reply.body)
        if reply.status == 206:
            if not (found := _RANGE.fullmatch(reply.headers.get("Content-Range", ""))):
                raise not_data(reply.body)
            start, end, size_bytes = int(found[1]), int(found[2]) + 1, int(found[3])
        if end - start != len(reply.body):
            raise Passing("the reply was cut off")
        if span and not (size_bytes == self.size_bytes and start <= span[0] and span[1] <= end):
            raise not_data(reply.body)
        self.size_bytes = size_bytes
        self._held.append((start, reply.body))

    def _find(self, start: int, end: int) -> memoryview | None:
        for first, content in self._held:
            if first <= start and end <= first + len(content):
                return memoryview(content)[start - first : end - first]
        return None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._at = offset + (0, self._at, self.size_bytes)[whence]
        return self._at

    def read(self, size: int = -1, /) -> bytes:
        end = self.size_bytes if size < 0 else min(self._at + size, self.size_bytes)
        if (found := self._find(self._at, end)) is None:
            raise OSError("that stretch was not downloaded")
        self._at = end
        return bytes(found)
