"""The rows of the tables in one antenna's study."""

import math
from collections.abc import Callable
from typing import NamedTuple

from radhaz_geo.basics import phrases


class Region(NamedTuple):
    """One row of the customary table of power densities. `extent` says where along the axis it lies.

    For a feed of unknown size, the density assumes the smallest plausible feed, and the real one is at least
    `least_mw_cm2`. For any other region that is None.
    """

    name: str
    formula: str
    density_mw_cm2: float
    extent: str = ""
    least_mw_cm2: float | None = None


class Equation(NamedTuple):
    """One row of the table of calculations.

    `number` is its number in OET Bulletin 65, and `numbers` is the formula with the values put in.
    """

    quantity: str
    number: str
    formula: str
    numbers: str
    result: str


class Term(NamedTuple):
    """One row of the table of the diffraction method's terms."""

    name: str
    where: str
    formula: str
    result: str = ""


class OffAxis(NamedTuple):
    """The basis of a table of off-axis levels, which is taken at `range_m` in the far field.

    The on-axis level there is `peak_mw_cm2`, and the full gain applies within `lobe_deg` of the axis.
    """

    angles_deg: tuple[int, ...]
    range_m: float
    peak_mw_cm2: float
    lobe_deg: float
    note: str


def in_both_densities(density_mw_cm2: float) -> str:
    """Return a power density in W/m², which the equations give, and in mW/cm²."""
    return f"{phrases.figure(10 * density_mw_cm2)} W/m² = {phrases.figure(density_mw_cm2)} mW/cm²"


def in_metres(length_m: float, toward: Callable[[float], int] = round) -> str:
    """Return a length in metres, which the equations take, followed by feet if the site shows feet."""

    def shown(value: float) -> str:
        return phrases.figure(phrases.rounded(value, 3 - math.floor(math.log10(value)), toward))

    has_feet = any(unit == "ft" for _, unit in phrases.scale_units())
    return f"{shown(length_m)} m" + (f" ({shown(length_m / phrases.FOOT_M)} ft)" if has_feet else "")
