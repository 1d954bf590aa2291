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
    found, sources, failures, has_bridges = {}, [], {}, False
    for service in services:
        try:
            own = _READERS[service](web, area)
            found[service], has_bridges = own.footprints, has_bridges or own.has_bridges
            sources.append(own.source)
        except Failure as failure:
            failures[service] = str(failure)
    # One service's silence doesn't show that a place is empty: each has holes in its coverage.
    if failures and not any(found.values()):
        return Buildings(None, [], failures)
    web.doing("Putting the buildings together")
    footprints = merged(found.get(OVERTURE, []), found.get(USA_STRUCTURES, []), area.frame, web.tick)
    try:
        check_size(len(footprints))
    except InputError:
        return Buildings(None, [], {services[0]: "the area has too many buildings. Fetch less, with --radius"})
    stamp = Stamp(tuple(sources), area.shape_deg, tuple(service.name for service in failures), has_bridges=has_bridges)
    return Buildings(to_geopackage(footprints, stamp), footprints, failures)
