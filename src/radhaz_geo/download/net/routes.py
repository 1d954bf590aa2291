"""Where a request may go, and by what way."""

import os
import re
import urllib.request
from urllib.parse import urljoin, urlsplit

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.services import HOSTS

MIRROR_VARIABLE = "RADHAZ_GEO_MIRROR"


def mirror() -> str | None:
    if not (address := os.environ.get(MIRROR_VARIABLE, "").strip()):
        return None
    if not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-fA-F:]+\])(:\d{1,5})?(/[\w./~-]*)?", address):
        raise InputError(
            f'{MIRROR_VARIABLE}: {quoted(address)} is not a web address. Write one like "http://127.0.0.1:8000", '
            "or remove the variable."
        )
    return address.rstrip("/")


def routed(url: str, mirror: str | None) -> str:
    """The address to ask for one of a service's. The whole text is matched, since parsers differ on odd addresses."""
    found = re.fullmatch(r"https://([a-z0-9.-]+)(?::443)?(/[\w./=%~+,-]*)(\?[!-\[\]-~]*)?", url, re.ASCII)
    if not found or found[1] not in HOSTS or re.search(r"(?i)/(\.|%2e){2}|%2f|%5c|%25", found[2]):
        raise Failure(f"a reply pointed to {quoted(url.partition('?')[0])}, which is not a listed service's address")
    return f"{mirror or 'https:/'}/{found[1]}{found[2]}{found[3] or ''}"


def redirected(url: str, location: str, mirror: str | None) -> str:
    """In a service's own terms. A mirror may answer in those or in its own."""
    try:
        target = urljoin(routed(url, mirror), location)
        if mirror and (rest := target.removeprefix(f"{mirror}/")).partition("/")[0] in HOSTS:
            return f"https://{rest}"
        return urljoin(url, location)
    except ValueError:
        return location


def proxy_for(address: str) -> str | None:
    """From the environment, or else from the settings of Windows or macOS."""
    parts, proxies = urlsplit(address), urllib.request.getproxies()
    proxy = proxies.get(parts.scheme) or proxies.get("all")
    if not proxy or urllib.request.proxy_bypass(parts.netloc):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"
