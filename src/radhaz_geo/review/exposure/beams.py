"""The beam of each antenna alone: the volumes that exceed each limit, their plan, and the beam's axis."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, affinity

from radhaz_geo.rf.field import Source
from radhaz_geo.rf.geostationary import direction
from radhaz_geo.rf.limits import LIMITS, PUBLIC, Limit
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones.airspace import plan
from radhaz_geo.zones.volume import Volume

# So that an edit which moves an antenna, or changes another one, traces no airspace again.
_KINDS_KEPT = 64


class Airspace(NamedTuple):
    """The area in plan over which one antenna exceeds one limit at any height."""

    antenna: Antenna
    limit: Limit
    shape: Geometry


Volumes = list[tuple[Limit, Volume]]


def volumes(site: Site) -> dict[str, Volumes]:
    """Return each antenna's volumes by its name. They are centred on the aperture, so equal antennas share them."""
    centred = {a.name: Source(a.transmitter.radio, (0.0, 0.0, 0.0), a.source.pointing) for a in site.antennas}
    kinds = {source: _volumes_of(source) for source in dict.fromkeys(centred.values())}
    return {name: list(kinds[source]) for name, source in centred.items()}


@lru_cache(_KINDS_KEPT)
def _volumes_of(source: Source) -> Volumes:
    radio, volumes = source.radio, Volumes()
    for limit in (
        k for k in LIMITS if radio.greatest_share(k, lambda at_frequency: at_frequency.strongest_mw_cm2) >= 1
    ):
        # Where only the feed region reaches two limits, they have one volume.
        if volumes and radio.greatest_share(volumes[-1][0], lambda at_frequency: at_frequency.beyond_feed_mw_cm2) < 1:
            volumes.append((limit, volumes[-1][1]))
        else:
            volumes.append((limit, Volume(source, radio.times_public(limit))))
    return volumes


@lru_cache(_KINDS_KEPT * len(LIMITS))
def _plan_of(volume: Volume) -> Geometry:
    return plan(volume)


def airspace(site: Site, by_antenna: dict[str, Volumes]) -> list[Airspace]:
    """Return the airspace of each antenna for each limit that it exceeds."""
    return [
        Airspace(antenna, limit, affinity.translate(_plan_of(volume), antenna.east_m, antenna.north_m))
        for antenna in site.antennas
        for limit, volume in by_antenna[antenna.name]
    ]


def clearance_m(antenna: Antenna, elevation_deg: float, height_m: float) -> float | None:
    """Return how far in front, over level ground, anything up to `height_m` can exceed the public limit.

    A feed of unknown size counts as presumed. The result is None where nothing that low exceeds the limit.
    """
    radio = antenna.transmitter.radio.with_feed_presumed
    if not (by_limit := _volumes_of(Source(radio, (0.0, 0.0, 0.0), antenna.source.pointing))):
        return None
    ahead_m, aside_m = by_limit[0][1].profile_m.T
    beside = ahead_m + 1j * aside_m
    outline = np.concatenate([beside, beside[::-1].conj()]) * np.exp(1j * math.radians(elevation_deg))
    line = shapely.linestrings(outline.real, outline.imag + antenna.mount_height_m)
    low = shapely.clip_by_rect(line, -1e6, 0, 1e6, height_m)
    return None if low.is_empty else max(low.bounds[2], 0.0)


def drawn_length_m(antenna: Antenna) -> float:
    """Return the length to which an antenna's beam is drawn."""
    radio = antenna.transmitter.radio
    return max(radio.limit_distance_m(PUBLIC), 4 * radio.size_m)


def barred_wedges(antenna: Antenna) -> list[tuple[Sector, Geometry]]:
    """Return each of an antenna's no-transmit sectors as a wedge in plan, as long as the beam."""
    wedges = []
    for sector in antenna.pointing.barred:
        azimuths = np.radians(sector.azimuth_deg + np.linspace(0, sector.span_deg, math.ceil(sector.span_deg / 3) + 1))
        rim_m = drawn_length_m(antenna) * np.column_stack([np.sin(azimuths), np.cos(azimuths)])
        ring_m = rim_m[:-1] if sector.span_deg == 360 else np.vstack([(0, 0), rim_m])
        wedges.append((sector, shapely.Polygon(ring_m + np.array([antenna.east_m, antenna.north_m]))))
    return wedges


def beam_axis(antenna: Antenna) -> Geometry:
    """Return the axis of a beam in plan, or that of each low edge of a sweep. A vertical beam gives a point."""
    foot_m, length_m = np.array([antenna.east_m, antenna.north_m]), drawn_length_m(antenna)
    looks = [antenna.pointing.fixed] if antenna.pointing.fixed else antenna.pointing.edges
    lines = [(foot_m, foot_m + length_m * np.array(direction(*look)[:2])) for look in looks if abs(look[1]) < 89.9]
    if len(lines) > 1:
        return shapely.MultiLineString(lines)
    return shapely.LineString(lines[0]) if lines else shapely.Point(foot_m)
