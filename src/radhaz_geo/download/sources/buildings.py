"""One file of buildings, from as many of the services as answer."""

from typing import NamedTuple

from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.services import OVERTURE, USA_STRUCTURES, Service
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.footprints import Footprint, merged
from radhaz_geo.download.sources.geopackage import to_geopackage
from radhaz_geo.download.sources.overture import overture_buildings
from radhaz_geo.download.sources.usa_structures import usa_structures
from radhaz_geo.inputs.geodata.stamp import Stamp
from radhaz_geo.inputs.vector.features import check_size

_READERS = {OVERTURE: overture_buildings, USA_STRUCTURES: usa_structures}


class Buildings(NamedTuple):
    """`content` is None if nothing came that can be trusted. `failures` has the cause for each service that failed."""

    content: bytes | None
    footprints: list[Footprint]
    failures: dict[Service, str]


def gather_buildings(web: Web, area: Area, services: tuple[Service, ...]) -> Buildings:
    found, failures = {}, {}
    for service in services:
        try:
            found[service] = _READERS[service](web, area)
        except Failure as failure:
            failures[service] = str(failure)
    # One service's silence doesn't show that a place is empty: each has holes in its coverage.
    if failures and not any(own.footprints for own in found.values()):
        return Buildings(None, [], failures)
    web.doing("Putting the buildings together")
    overture, structures = (found[own].footprints if own in found else [] for own in (OVERTURE, USA_STRUCTURES))
    footprints = merged(overture, structures, area.frame, web.tick)
    try:
        check_size(len(footprints))
    except InputError:
        return Buildings(None, [], {services[0]: "the area has too many buildings. Fetch less, with --radius"})
    stamp = Stamp(
        tuple(own.source for own in found.values()),
        area.shape_deg,
        tuple(service.name for service in failures),
        has_bridges=any(own.has_bridges for own in found.values()),
        has_towers=any(own.has_towers for own in found.values()),
    )
    return Buildings(to_geopackage(footprints, stamp), footprints, failures)
