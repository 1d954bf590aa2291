"""The exposure at one point."""

from typing import NamedTuple

import numpy as np
import shapely

from radhaz_geo.review.exposure.wording import ambient_in_words
from radhaz_geo.rf.geostationary import angles_deg, separation_deg
from radhaz_geo.rf.limits import BOTH_LIMITS, PUBLIC, Limit
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Site


class AntennaLevel(NamedTuple):
    """One antenna's contribution at a point, at its worst pointing.

    `share` is a fraction of its own public limit. In an exclusive group, only the strongest antenna `counts`.
    """

    antenna: Antenna
    density_mw_cm2: float
    share: float
    range_m: float
    off_axis_deg: float
    pointing: str
    counts: bool

    def share_of(self, limit: Limit) -> float:
        """Return this contribution as a fraction of a limit."""
        return self.share / self.antenna.transmitter.radio.times_public(limit)


class Probe(NamedTuple):
    """The exposure at one point. `shares` has the total fraction of each limit, with the ambient level included."""

    point_m: tuple[float, float, float]
    shares: dict[Limit, float]
    readings: list[AntennaLevel]
    remarks: list[str]

    def share_of(self, limit: Limit) -> float:
        """Return the total exposure as a fraction of a limit."""
        return self.shares[limit]

    @property
    def density_mw_cm2(self) -> float:
        """The total power density of the antennas that count."""
        return sum(reading.density_mw_cm2 for reading in self.readings if reading.counts)


def probe(site: Site, east_m: float, north_m: float, up_m: float) -> Probe:
    """Return the exposure at a point that is `up_m` above the ground."""
    point_m = (east_m, north_m, site.ground.height_m(east_m, north_m) + up_m)
    readings = []
    shares = site.field.values_at(point_m)
    counting = (site.field.counted(shares) == shares).tolist()
    for antenna, share, counts in zip(site.antennas, shares.tolist(), counting, strict=True):
        x, y, z = np.subtract(point_m, antenna.source.position_m).tolist()
        off_axis_deg = separation_deg(antenna.pointing.nearest((x, y, z)), angles_deg((x, y, z)))
        off_axis_deg *= antenna.pointing.is_stated
        density = share * antenna.transmitter.radio.limit_mw_cm2(PUBLIC)
        range_m = float(np.linalg.norm([x, y, z]))
        readings.append(
            AntennaLevel(
                antenna, density, share, range_m, off_axis_deg, antenna.pointing.describe_toward((x, y, z)), counts
            )
        )
    remarks = [
        "This is the level at the point itself, in the open. A zone uses the highest level over the height of a person."
    ]
    if site.terrain_known is None:
        remarks.append("No terrain data was given, so the ground is assumed to be level.")
    elif not shapely.intersects_xy(site.terrain_known, east_m, north_m):
        remarks.append("There is no terrain data under the point, so the height of the ground there is estimated.")
    if site.ambient:
        remarks.append(f"The shares of the limits include an ambient level of {ambient_in_words(site)}.")
    sums = {
        limit: (site.ambient + sum(site.field.counted(site.field_for(limit).values_at(point_m)).tolist())) / limit.level
        for limit in BOTH_LIMITS
    }
    return Probe((east_m, north_m, up_m), sums, readings, remarks)


def building_at(site: Site, east_m: float, north_m: float, name: str = "") -> Building | None:
    """Return the building or platform at a point that has this name, or else the one that may be tallest."""
    point = shapely.Point(east_m, north_m)
    near = [site.buildings[index] for index in sorted(site.buildings.tree.query(point, "dwithin", 0.1).tolist())]
    under = [building for building in near if building.name == name] or [
        building for building in near if building.footprint.intersects(point)
    ]
    return max(under, key=lambda building: (building.height_m is None, building.roof_m), default=None)


def worst_height_m(site: Site, east_m: float, north_m: float, low_m: float, high_m: float) -> float:
    """Return the height with the highest level, of 400 heights above the ground between two. Ties go to the top."""
    ups_m, count = np.linspace(high_m, low_m, 400), len(site.field)
    points_m = np.column_stack(np.broadcast_arrays(east_m, north_m, site.ground.height_m(east_m, north_m) + ups_m))
    shares = site.field.values(np.tile(np.arange(count), len(ups_m)), np.repeat(points_m, count, axis=0))
    return float(ups_m[np.argmax([site.field.counted(row).sum() for row in shares.reshape(-1, count)])])
