"""The region between a feed and its reflector, and the places from which a person can reach it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.basics.shapes import as_array
from radhaz_geo.review.exposure.places import Place, Places
from radhaz_geo.review.exposure.zones import Spot, Zone
from radhaz_geo.review.exposure.zoning import THRESHOLDS, Survey
from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC, SHARED_RESPONSIBILITY, Limit
from radhaz_geo.rf.methods import oet65
from radhaz_geo.site.model import Antenna, Site
from radhaz_geo.zones import search
from radhaz_geo.zones.boxes import EachAlone
from radhaz_geo.zones.nearby import may_reach
from radhaz_geo.zones.surfaces import Surfaces

LIMIT_IN = {"public": PUBLIC, "controlled": OCCUPATIONAL}


class OpenFeed(NamedTuple):
    """A feed region that a person in `place` can reach, and that exceeds the limit for that place."""

    antenna: Antenna
    radio: Aperture
    place: Place

    @property
    def limit(self) -> Limit:
        """The limit that applies to the people who can reach the feed."""
        return LIMIT_IN[self.place.access]

    @property
    def level_mw_cm2(self) -> float:
        """The highest level in the feed region. A feed of unknown size is taken as the smallest plausible one."""
        return max(radio.feed_region_mw_cm2 for radio in self.radio.with_feed_presumed.across_band)

    @property
    def is_drawn(self) -> bool:
        """Whether the feed region has a zone. One of unknown size is drawn at 4P/A, which may be within the limit."""
        share = self.radio.greatest_share(self.limit, lambda radio: radio.feed_region_mw_cm2)
        return share * self.place.surface.gain >= 1

    @property
    def plan(self) -> shapely.Geometry:
        """A circle in plan that contains the feed region."""
        return self.antenna.foot.buffer(self.radio.feed_distance_m * 1.01)


def _with_presumed_feed(antenna: Antenna) -> Antenna:
    return antenna.with_radio(lambda radio: radio.with_feed_presumed)


def presumed_antennas(site: Site, feeds: Sequence[OpenFeed]) -> list[Antenna]:
    """Return the antennas with each feed of unknown size as presumed, but as drawn where the public can reach it."""
    in_reach = {feed.antenna.name for feed in feeds if feed.limit == PUBLIC}
    return [antenna if antenna.name in in_reach else _with_presumed_feed(antenna) for antenna in site.antennas]


def presumed_field(site: Site, feeds: Sequence[OpenFeed]) -> Field:
    """Return the field of the antennas that `presumed_antennas` gives."""
    return site.field_of([antenna.source for antenna in presumed_antennas(site, feeds)])


def open_feeds(survey: Survey, places: Places) -> list[OpenFeed]:
    """Return each pair of a feed region and a place from which it can be reached, if it exceeds that place's limit."""
    return [feed for limits in survey.site.standard.sums for feed in _open_feeds(survey, places, limits)]


def with_open_feeds(site: Site) -> list[tuple[Antenna, Aperture]]:
    """Return the antennas whose feed is not enclosed, each with its radio."""
    radios = ((antenna, antenna.transmitter.radio) for antenna in site.antennas)
    return [(antenna, radio) for antenna, radio in radios if isinstance(radio, Aperture) and radio.has_open_feed]


def _is_answered_for(site: Site, antenna: Antenna, radio: Aperture) -> bool:
    """Return whether a feed concerns the station. A third party's does if the station may give 5% there."""
    if not antenna.is_third_party:
        return True
    centre_m, station = np.array([antenna.source.position_m]), Field([antenna.source for antenna in site.own_antennas])
    low_m, high_m = centre_m - radio.feed_distance_m, centre_m + radio.feed_distance_m
    bounds_m = np.hstack([low_m[:, :2], high_m[:, :2]])
    return len(may_reach(station, bounds_m, low_m[:, 2], high_m[:, 2], SHARED_RESPONSIBILITY)) > 0


def _open_feeds(survey: Survey, places: Places, limits: tuple[Limit, ...]) -> list[OpenFeed]:
    dishes = [
        (antenna, radio)
        for antenna, radio in with_open_feeds(survey.site)
        if _is_answered_for(survey.site, antenna, radio)
    ]
    if not dishes:
        return []
    field = Field(
        [_with_presumed_feed(antenna).source for antenna, _ in dishes],
        lambda dish, at, _: oet65.feed(dish, at),
        limits[0],
        rooms=[survey.site.rooms_of(antenna) for antenna, _ in dishes],
    )
    near = [place for place in places.reached(field, 1.0) if LIMIT_IN.get(place.access) in limits]
    regions = shapely.STRtree(as_array([place.surface.region for place in near]))
    dish, place = regions.query(
        shapely.points(field.positions_m[:, :2]), "dwithin", [r.feed_distance_m for _, r in dishes]
    )
    if not len(dish):
        return []
    surfaces = Surfaces(
        survey.site.ground, [p.surface._replace(gain=p.surface.gain / LIMIT_IN[p.access].level) for p in near]
    )
    reached = search.reaches(EachAlone(field, surfaces, place, dish), 1.0)[0]
    return [
        OpenFeed(dishes[d][0], dishes[d][1], near[p])
        for d, p in sorted(zip(dish[reached].tolist(), place[reached].tolist(), strict=True))
    ]


def with_open_peaks(survey: Survey, zones: list[Zone]) -> list[Zone]:
    """Return the zones, with the highest level outside the feed regions for each spot whose peak is in one."""
    return [
        zone
        for limits, field in survey.site.fields.items()
        for zone in _with_open_peaks(survey, field, [zone for zone in zones if zone.limit in limits])
    ]


def _with_open_peaks(survey: Survey, whole: Field, zones: list[Zone]) -> list[Zone]:
    sources = [source._replace(radio=source.radio.with_feed_enclosed) for source in whole.sources]
    field = survey.site.field_of(sources, limit=whole.limit)

    def is_at_a_feed(place: Place, spot: Spot) -> bool:
        enclosed, as_it_is = (summed.values_at(spot.peak_at_m, place.surface.room).sum() for summed in (field, whole))
        return bool(enclosed < 0.98 * as_it_is)

    # A stricter zone lies in one of the field's own limit, and holds that one's open peak or has none over its limit.
    fed = [(z.place, spot) for z in zones if z.limit == whole.limit for spot in z.spots if is_at_a_feed(z.place, spot)]
    if not fed:
        return zones
    peaks = search.peak(
        survey.of([place.surface._replace(region=spot.shape) for place, spot in fed], field, whole.limit.level),
        THRESHOLDS,
    ).value

    def settled(zone: Zone, spot: Spot) -> Spot:
        around = [
            max(peak, 0.0)
            for (place, fed_spot), peak in zip(fed, peaks.tolist(), strict=True)
            if place is zone.place and fed_spot.shape.intersects(spot.shape)
        ]
        return spot._replace(open_peak=min(max(around), spot.peak)) if around else spot

    return [replace(zone, spots=tuple(settled(zone, spot) for spot in zone.spots)) for zone in zones]
