"""What a fetched file leaves out: all that lies past its area, and the sources that didn't answer."""

import math

import shapely

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.site.model import Site
from radhaz_geo.site.ranges import TALLEST_BUILDING_M, Unread
from radhaz_geo.site.remarks import Doubt

_FETCH_AGAIN = "Run radhaz-geo fetch on the site file again."


def doubt_past_the_area(site: Site, around: Surroundings) -> None:
    """The area was fetched for the beams of that day, and anything may stand outside it."""
    reach_m = max(own.field.reach_m(1.0) for own in (site, site.by_method("diffraction")))
    far_m = 2 * caps.REACH_M
    for what, given in (("buildings", site.building_data_extent), ("terrain", site.terrain_known)):
        if files := {name: area for (kind, name), area in around.fetched.items() if kind == what}:
            outside = polygonal(shapely.box(-far_m, -far_m, far_m, far_m) - shapely.union_all([*files.values(), given]))
            text = (
                f"a beam extends beyond the area that was downloaded, and the {what} there "
                f"{'was' if what == 'terrain' else 'were'} not checked."
            )
            advice = f"{_FETCH_AGAIN} To cover a what-if run, add --radius {math.ceil(reach_m / 100) * 100}m."
            unread = Unread(outside, TALLEST_BUILDING_M)
            around.journal.doubt(Doubt("beyond-fetched-area", list(files)[-1], text, advice, ranges=(unread,)))


def note_what_it_lacks(file: str, stamp: Stamp, around: Surroundings) -> None:
    """Neither service stands in for the other: each has holes, and USA Structures reads low on tall buildings."""
    if not stamp.has_bridges:
        around.journal.state("The building data has no bridges, so none was examined.")
        around.journal.read_as(file, "it was fetched without bridges, so none was checked. fetch --force brings them.")
    if not stamp.has_towers:
        kinds = "towers, tanks, stadiums or cable cars"
        around.journal.state(f"The building data has no {kinds}, other than those that are mapped as buildings.")
        around.journal.read_as(file, f"it was fetched without {kinds}, so none was checked. fetch --force brings them.")
    if lacking := stamp.lacking:
        text = f"{phrases.listing(lacking)} did not answer during the download, so buildings may be missing or too low."
        around.journal.doubt(Doubt("incomplete-file", file, text, _FETCH_AGAIN))
