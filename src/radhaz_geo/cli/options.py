"""Arguments and flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

from typer import Argument, Option

from radhaz_geo.errors import located

_T = TypeVar("_T")

SiteFile = Annotated[Path, Argument(metavar="SITE", help="The site file.", show_default=False)]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write here, not to outputs/<site file's name>/.")]
Json = Annotated[bool, Option("--json", help="Print only JSON.")]
Strict = Annotated[bool, Option("--strict", help="Exit 1 unless the verdict is compliant.")]
Tiles = Annotated[
    str | None, Option("--basemap", metavar="none|URL", help="No tiles, or your own: .../{z}/{x}/{y}.png.")
]
Credit = Annotated[str | None, Option("--basemap-credit", metavar="TEXT", help="The credit for your own tiles.")]
Paper = Annotated[str, Option(metavar="letter|a4", help="The exhibit's paper size.")]
Power = Annotated[str | None, Option(metavar="POWER", help="What if: this power, such as 50W.")]
Azimuth = Annotated[str | None, Option(metavar="DEG", help='What if: this azimuth, or a range such as "90 to 180".')]
Elevation = Annotated[str | None, Option(metavar="DEG", help="What if: this elevation; for a sweep, its lowest.")]
MountHeight = Annotated[
    str | None, Option(metavar="LENGTH", help="What if: this aperture centre height, such as 15ft.")
]
Antenna = Annotated[str | None, Option(metavar="NAME", help="Apply the what-if flags to this antenna alone.")]
Margin = Annotated[str, Option(metavar="LENGTH", help="How far a proposed fence stays clear of the public zone.")]
Shape = Annotated[str, Option(metavar="polygon|rectangle", help="The proposed fence's shape.")]
SignSpacing = Annotated[str, Option(metavar="LENGTH", help="The most distance between signs.")]


def flag(name: str, read: Callable[[str], _T], text: str) -> _T:
    with located(name):
        return read(text)


def out_folder(site_file: Path, out: Path | None) -> Path:
    return out or Path("outputs") / (site_file.stem.strip(". ") or "site")
