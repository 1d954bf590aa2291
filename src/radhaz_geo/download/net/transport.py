"""One request and its reply. This is the only module that opens a connection."""

import ssl
from collections.abc import Callable, Mapping
from typing import NamedTuple
from urllib.parse import unquote

import truststore
import urllib3
from urllib3 import exceptions

from radhaz_geo._version import __version__
from radhaz_geo.download.net import routes
from radhaz_geo.download.net.failures import Failure, Passing

CONNECT_S = 15.0
# The image services work on a request for a long time before they send anything.
SILENCE_S = 120.0
_CHUNK_BYTES = 1 << 18
_ERROR_BYTES = 20_000
_PROXY_HINT = "Check the proxy's address and login in HTTPS_PROXY"


class Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


class Transport:
    def __init__(self) -> None:
        self._pools: dict[str | None, urllib3.PoolManager] = {}

    def close(self) -> None:
        for pool in list(self._pools.values()):
            pool.clear()

    def get(self, address: str, headers: Mapping[str, str], take: Callable[[int, int], None]) -> Reply:
        """`take` hears of the bytes that have just come, and of those still promised. It raises to stop."""
        try:
            response = self._pool(address).request(
                "GET",
                address,
                headers={"User-Agent": f"radhaz-geo/{__version__}", **headers},
                timeout=urllib3.Timeout(connect=CONNECT_S, read=SILENCE_S),
                retries=False,
                redirect=False,
                preload_content=False,
            )
            try:
                body, is_good = bytearray(), response.status < 300
                take(0, (response.length_remaining or 0) * is_good)
                while (is_good or len(body) < _ERROR_BYTES) and (chunk := response.read1(_CHUNK_BYTES, True)):
                    take(len(chunk), 0)
                    body += chunk
            finally:
                if not response.closed:
                    response.close()
                response.release_conn()
        except (exceptions.HTTPError, OSError) as error:
            raise _in_words(error) from None
        return Reply(response.status, response.headers, bytes(body))

    def _pool(self, address: str) -> urllib3.PoolManager:
        if (proxy := routes.proxy_for(address)) not in self._pools:
            # The system's own certificates include that of an office that inspects its traffic.
            context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
            if proxy is None:
                self._pools[proxy] = urllib3.PoolManager(ssl_context=context)
            else:
                login = urllib3.util.parse_url(proxy).auth
                headers = urllib3.make_headers(proxy_basic_auth=unquote(login)) if login else None
                self._pools[proxy] = urllib3.ProxyManager(proxy, proxy_headers=headers, ssl_context=context)
        return self._pools[proxy]


def proxy_refusal() -> Failure:
    return Failure(f"the proxy asks for a login. {_PROXY_HINT}, as http://NAME:PASSWORD@HOST:PORT")


def _in_words(error: Exception) -> Failure:
    """Never the library's own, which could show the proxy's password."""
    if isinstance(error, exceptions.ProxyError):
        if "failed: 407" in str(error.original_error):
            return proxy_refusal()
        return Passing(f"the proxy could not be reached, or refused the request. {_PROXY_HINT}")
    if isinstance(error, exceptions.LocationValueError):
        return Failure(f"the address of the proxy or the mirror can't be used. {_PROXY_HINT}; SOCKS is not supported")
    if isinstance(error, exceptions.SSLError) and "certificate" in str(error).lower():
        return Failure(
            "its certificate is not trusted. Check the computer's date; if your office inspects its traffic, have "
            "the office's certificate installed"
        )
    if isinstance(error, exceptions.NewConnectionError | exceptions.ConnectTimeoutError):
        return Passing("no connection could be made. Check the network; behind a proxy, set HTTPS_PROXY")
    if isinstance(error, exceptions.TimeoutError | TimeoutError):
        return Passing("it timed out")
    return Passing("the reply was cut off")
