"""Where a satellite earth station's beam exceeds the exposure limits, in places where people can be.

The names in `__all__` are the public API. Every submodule is private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from radhaz_geo._version import __version__
from radhaz_geo.basics.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Mapping
    from os import PathLike

    from radhaz_geo.api import Result
    from radhaz_geo.site.model import Site

__all__ = ["InputError", "__version__", "assess", "load_site"]


def load_site(path: str | PathLike[str] | Mapping[str, Any]) -> Site:
    """Read a site file, or a mapping with its tables, and the files that it names.

    Paths in a mapping are relative to the current folder. Raises `InputError`, which lists every fault.
    """
    from radhaz_geo import api

    return api.load_site(path)


def assess(site: Site) -> Result:
    """Find the zones of a site. The result has `.verdict`, `.findings`, `.zones` (a GeoDataFrame) and `.save()`."""
    from radhaz_geo import api

    return api.assess(site)
