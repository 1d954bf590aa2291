"""All the remedies for each antenna, and what each of them leaves unverified."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeVar

from radhaz_geo.review.exposure.feeds import open_feeds, presumed_antennas
from radhaz_geo.review.exposure.places import Places
from radhaz_geo.review.exposure.zoning import Survey
from radhaz_geo.review.fencing import mask, remedies, slots
from radhaz_geo.review.fencing.trials import Trials
from radhaz_geo.review.ranges.data_edges import checked_radius_m
from radhaz_geo.review.ranges.spaces import Spaces, in_public
from radhaz_geo.review.ranges.uncertainty import Uncertainty
from radhaz_geo.review.verdict.assessment import unverified_findings
from radhaz_geo.rf.pointing import Arc, Pointing
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.site.model import Antenna, Site

# The kinds of remedy, by their fields in fence.json.
Kind = Literal["max_power_w", "min_elevation_deg", "min_mount_height_m", "usable_slots", "no_transmit"]
_AT_BEST_HEIGHTS = "The remedy holds only at the best estimate of each height"
_Remedy = TypeVar("_Remedy")


@dataclass(frozen=True)
class Cure:
    """The remedies for one antenna. Each is None where that change alone can't clear the site.

    `usable_slots` is None for an antenna that doesn't point at the geostationary orbit. `leaves_open` has, for each
    remedy after which the site would be unverified, the titles of the findings that make it so.
    """

    antenna: Antenna
    power: remedies.MostPower | None
    elevations: remedies.Elevations | None
    mount_height_m: float | None
    usable_slots: slots.Slots | None
    elevation_mask: tuple[mask.MaskSector, ...]
    leaves_open: dict[Kind, list[str]] = field(default_factory=dict)

    @cached_property
    def no_transmit(self) -> tuple[Sector, ...] | None:
        """The no-transmit sectors that would carry out the mask, or None if no such sectors can."""
        return mask.no_transmit_sectors(self.elevation_mask, self.antenna.pointing)

    @property
    def helps(self) -> bool:
        """Whether any single change to this antenna brings the site within the limit."""
        return bool(self.power or self.elevations or self.mount_height_m or self.usable_slots)


def find_cures(site: Site, uncertainty: Uncertainty, indices: Iterable[int]) -> list[Cure]:
    """Return the remedies for some of a site's antennas. A third party's has none.

    Each is first sought over the whole uncertainty, with any feed of unknown size as presumed. Where there is no such
    remedy, it is sought for the site as it is drawn, and then leaves something open.
    """
    places, checked_m = Places(site), checked_radius_m(site)
    presumed = tuple(presumed_antennas(site, open_feeds(Survey(site), places)))
    attempts = [(Spaces(places, in_public, uncertainty), presumed)]
    if presumed != site.antennas or not uncertainty.is_empty:
        attempts.append((Spaces(places, in_public, Uncertainty.none_of(site)), site.antennas))
    return [
        _cure(places, index, [Trials(spaces, antennas, index) for spaces, antennas in attempts], checked_m)
        for index in indices
        if not site.antennas[index].is_third_party
    ]


def _cure(places: Places, index: int, attempts: list[Trials], checked_m: float) -> Cure:
    site, antenna = places.site, places.site.antennas[index]
    # What is of no use at the best heights is of none over the ranges.
    useful = [trials for trials in attempts[-1:] if remedies.is_of_any_use(trials)]
    useful[:0] = [trials for trials in attempts[:-1] if useful and remedies.is_of_any_use(trials)]
    leaves_open: dict[Kind, list[str]] = {}

    def first(
        kind: Kind, solve: Callable[[Trials], _Remedy | None], apply: Callable[[_Remedy], Antenna]
    ) -> _Remedy | None:
        """Return the remedy of the first attempt that has one, and note what the site is like with it."""
        for trials in useful:
            if remedy := solve(trials):
                changed = replace(site, antennas=(*site.antennas[:index], apply(remedy), *site.antennas[index + 1 :]))
                titles = list(dict.fromkeys(finding.title for finding in unverified_findings(changed, places)))
                if titles or trials is not attempts[0]:
                    leaves_open[kind] = titles or [_AT_BEST_HEIGHTS]
                return remedy
        return None

    def open_mask(trials: Trials) -> tuple[mask.MaskSector, ...] | None:
        sectors = mask.find_mask(trials)
        return None if mask.no_transmit_sectors(sectors, antenna.pointing) is None else sectors

    def masked(sectors: tuple[mask.MaskSector, ...]) -> Antenna:
        barred = mask.no_transmit_sectors(sectors, antenna.pointing) or ()
        return replace(antenna, pointing=Pointing(antenna.pointing.travel.parts).without(barred))

    power = first(
        "max_power_w",
        lambda trials: remedies.most_power(trials, checked_m),
        lambda most: remedies.at_power(antenna, most.power_w),
    )
    height_m = first(
        "min_mount_height_m", remedies.lowest_mount_height_m, lambda at_m: remedies.at_height(antenna, at_m)
    )
    usable, elevations, sectors = None, None, None
    if arc := site.arc_of(antenna):
        usable = first(
            "usable_slots",
            lambda trials: slots.usable_slots(trials, arc),
            lambda stretch: slots.on_slots(antenna, arc, stretch),
        )
    # A dish that must see its satellite can't be tilted. An arc can be cut short, by min_elevation.
    is_tied = arc is not None and not any(isinstance(part, Arc) for part in antenna.pointing.parts)
    if antenna.transmitter.radio.is_directional and not is_tied:
        elevations = first(
            "min_elevation_deg",
            remedies.clear_elevations,
            lambda elevations: remedies.from_elevation(antenna, elevations.low_deg),
        )
    if antenna.is_sweeping and not is_tied:
        sectors = first("no_transmit", open_mask, masked) or (
            mask.find_mask(useful[-1]) if useful else mask.closed_mask(antenna)
        )
    return Cure(antenna, power, elevations, height_m, usable or (() if arc else None), sectors or (), leaves_open)
