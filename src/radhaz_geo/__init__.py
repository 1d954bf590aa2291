"""Where a satellite earth station's beam exceeds the FCC's exposure limits, in places where people can be.

The names in `__all__` are the public API. Every submodule is private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from radhaz_geo._version import __version__
from radhaz_geo.errors import InputError

if TYPE_CHECKING:
    from os import PathLike

    from radhaz_geo.review.results import Assessment
    from radhaz_geo.site import Site

__all__ = ["InputError", "__version__", "assess", "load_site"]


def load_site(path: str | PathLike[str]) -> Site:
    """Read a site file and the files that it names. Raises `InputError`, which lists every fault."""
    from pathlib import Path

    from radhaz_geo.inputs.load import load

    return load(Path(path))


def assess(site: Site) -> Assessment:
    """Find the zones of a site. The result has `.verdict`, `.findings` and `.zones` (a GeoDataFrame)."""
    from radhaz_geo.review.assessment import assess_site

    return assess_site(site)
