"""The edges of a site's data, for changes that would carry a beam beyond them."""

import shapely

from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import GroundRange, Unread
from radhaz_geo.zones import search
from radhaz_geo.zones.surfaces import Surface

# The times its power that a site is tried at, for the remedies that raise it.
_HEADROOM = (1.0, 1.9, 5.0, 20.0)


def _past_the_fetched(site: Site) -> list[Surface]:
    ranges = [extent for doubt in site.doubts if doubt.code == "beyond-fetched-area" for extent in doubt.ranges]
    return [Surface(extent.area, clearance_m=extent.high_m) for extent in ranges if isinstance(extent, Unread)]


def within_the_data(site: Site, uncertainty: Uncertainty) -> Uncertainty:
    """Return an uncertainty without the ranges for what lies past the data.

    How much data was read depends on the beams as they are. A change that leaves it is marked, and not cut short.
    """
    edges = [doubt for doubt in site.doubts if doubt.code in ("terrain-gap", "beyond-fetched-area")]
    areas = {id(extent.area) for doubt in edges for extent in doubt.ranges if isinstance(extent, GroundRange | Unread)}
    return uncertainty.without_ranges(
        extent for extent in uncertainty.ranges if isinstance(extent, GroundRange | Unread) and id(extent.area) in areas
    )


def past_the_data(site: Site) -> list[Surface]:
    """Return the spaces over gaps in the terrain, and outside the areas that were fetched."""
    ranges = [extent for doubt in site.doubts if doubt.code == "terrain-gap" for extent in doubt.ranges]
    gaps = [Surface(extent.area, clearance_m=extent.by_m) for extent in ranges if isinstance(extent, GroundRange)]
    return gaps + _past_the_fetched(site)


def checked_radius_m(site: Site) -> float:
    """Return the length of beam that the site's data covers."""
    radius_m = site.checked_radius_m
    for outside in _past_the_fetched(site):
        leaves = search.reaches(Survey(site).of([outside._replace(gain=gain) for gain in _HEADROOM]), 1.0)[0]
        held = _HEADROOM[: int(leaves.argmax())] if leaves.any() else _HEADROOM
        own_m = site.field.reach_m(1 / held[-1]) if held else float(outside.region.distance(shapely.Point(0, 0)))
        radius_m = min(radius_m, own_m)
    return radius_m
