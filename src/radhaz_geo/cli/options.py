"""Arguments and flags that several commands share. A command takes a whole group as one parameter."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, NamedTuple, TypeVar

from typer import Argument, Option

from radhaz_geo.basics.errors import located
from radhaz_geo.rf.standards.known import STANDARDS

_T = TypeVar("_T")

SiteFile = Annotated[Path, Argument(metavar="SITE", help="The site file.", show_default=False)]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write here, not to outputs/<site file's name>/.")]
Json = Annotated[bool, Option("--json", help="Print only JSON.")]
Paper = Annotated[str | None, Option(metavar="letter|a4", help="By default, what is usual with the limits.")]


class Printing(NamedTuple):
    json: Json = False
    strict: Annotated[bool, Option("--strict", help="Exit 1 unless the verdict is compliant.")] = False


class Settings(NamedTuple):
    method: Annotated[
        str | None, Option(metavar="oet65|diffraction", help="The exposure method, in place of the site file's.")
    ] = None
    units: Annotated[str | None, Option(metavar="m|ft|both", help="Of lengths in words and drawings.")] = None
    limits: Annotated[
        str | None, Option(metavar="NAME", help=f"In place of the site file's: {', '.join(STANDARDS)}.")
    ] = None


class Tiles(NamedTuple):
    basemap: Annotated[
        str | None, Option("--basemap", metavar="none|URL", help="No tiles, or your own: .../{z}/{x}/{y}.png.")
    ] = None
    basemap_credit: Annotated[
        str | None, Option("--basemap-credit", metavar="TEXT", help="The credit for your own tiles.")
    ] = None


class WhatIfFlags(NamedTuple):
    power: Annotated[str | None, Option(metavar="POWER", help="What if: this power, such as 50W.")] = None
    azimuth: Annotated[
        str | None, Option(metavar="DEG", help='What if: this azimuth, or a range such as "90 to 180".')
    ] = None
    elevation: Annotated[
        str | None, Option(metavar="DEG", help="What if: this elevation; for a sweep, its lowest.")
    ] = None
    mount_height: Annotated[
        str | None, Option(metavar="LENGTH", help="What if: this centerline height, such as 15ft.")
    ] = None
    antenna: Annotated[str | None, Option(metavar="NAME", help="Apply the what-if flags to this antenna alone.")] = None


class Fencing(NamedTuple):
    margin: Annotated[
        str, Option(metavar="LENGTH", help="How far a proposed fence stays clear of the public zone.")
    ] = "0.5 m"
    shape: Annotated[
        str | None,
        Option(
            metavar="extend|polygon|rectangle",
            help="Add to the fence, or start anew; by default, whichever takes less.",
        ),
    ] = None
    sign_spacing: Annotated[str, Option(metavar="LENGTH", help="The maximum distance between signs.")] = "10 m"


class Exports(NamedTuple):
    also: Annotated[list[str] | None, Option(metavar="png,kmz,gpkg,dxf", help="Also write these exports.")] = None
    crs: Annotated[
        str | None, Option(metavar="EPSG:CODE", help="Draw the DXF in this system, not in site offsets.")
    ] = None


class Point(NamedTuple):
    at: Annotated[str | None, Option(metavar="EAST,NORTH,UP", help="From the site; UP is above the ground there.")] = (
        None
    )
    lat: Annotated[str | None, Option(metavar="LATITUDE", help="Instead of --at, in the site file's datum.")] = None
    lon: Annotated[str | None, Option(metavar="LONGITUDE")] = None
    height: Annotated[str | None, Option(metavar="LENGTH", help="Above the ground, with --lat and --lon.")] = None


class Inventory(NamedTuple):
    defaults: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A value that an inventory lacks.")
    ] = None
    column: Annotated[list[str] | None, Option(metavar="KEY=HEADER", help="Which column gives a key.")] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help="Which sheet of a workbook.")] = None


def flag(name: str, read: Callable[[str], _T], text: str) -> _T:
    with located(name):
        return read(text)


def paper_flag(text: str | None) -> str:
    """Empty for the paper that is usual with the site's limits."""
    from radhaz_geo.inputs.sitefile.key_values import choice

    return "" if text is None else flag("--paper", choice("letter", "a4"), text)
