"""What `load_site` and `assess` do, and the result that programs get."""

import warnings
from collections.abc import Mapping
from dataclasses import fields
from functools import cached_property
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from radhaz_geo.inputs.load import load
from radhaz_geo.report import bundles, output
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.verdict.assessment import Assessment, assess_site
from radhaz_geo.site.model import Site

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


class Result(Assessment):
    """`verdict`, `findings`, `zones` and `save` are public. A notebook shows the map."""

    @cached_property
    def zones(self) -> "GeoDataFrame":
        """The `zone` features of zones.geojson, in WGS84."""
        from radhaz_geo.report.data.geoframe import zones_frame

        return zones_frame(self)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write what `radhaz-geo map` writes, all or not at all. Raises `InputError` if it can't."""
        files, folder = bundles.map_files(self, Basemap()), Path(folder)
        output.write_all(folder, files, [file.path for file in self.site.inputs])
        if stale := output.stale_files(folder, self.site.fingerprint, files):
            warnings.warn(output.stale_in_words(folder, stale), stacklevel=2)

    def _repr_html_(self) -> str:
        page = bundles.map_files(self, Basemap())["map.html"]
        # The frame keeps the page's style and script apart from the notebook's.
        return (
            f'<iframe title="{escape(self.site.name)}" sandbox="allow-scripts" '
            'style="width:100%;height:720px;border:0" '
            f'srcdoc="{escape(page.decode())}"></iframe>'
        )


def load_site(source: str | PathLike[str] | Mapping[str, Any]) -> Site:
    return load(source if isinstance(source, Mapping) else Path(source))


def assess(site: Site) -> Result:
    assessment = assess_site(site)
    return Result(**{field.name: getattr(assessment, field.name) for field in fields(assessment)})
