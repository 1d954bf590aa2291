"""Stands each antenna on the terrain or on its roof, and notices where it can't be."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.buildings.mounts import mount_under
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.site.buildings import Buildings
from radhaz_geo.site.model import Antenna
from radhaz_geo.site.remarks import antenna_doubt
from radhaz_geo.zones.ground import Ground

_ON_THE_WALL_M = 1.0
# Under the lower lip. The FAA must be told of anything taller than the second, which is 200 ft.
_LOW_MOUNT_M, _HIGHEST_MOUNT_M = 6.0, 61.0


def stand(antenna: Antenna, ground: Ground, buildings: Buildings, around: Surroundings) -> Antenna:
    """On the terrain, or on its roof."""
    if antenna.mounted_on is None:
        antenna = replace(antenna, base_m=ground.height_m(antenna.east_m, antenna.north_m))
        _doubt_height(antenna, ground, buildings, around.journal)
        return antenna
    foot = antenna.foot
    host = mount_under(antenna.mounted_on, foot, buildings, phrases.antennas([antenna.name]), around.journal)
    if host.mounted_on and host.heights:
        raise InputError(
            f"mounted_on: {quoted(host.name)} is on a roof, and its height is a range. Give it one height."
        )
    away = f"it is {phrases.length(host.footprint.distance(foot))} outside {quoted(host.name)}, which it is mounted on"
    if host.footprint.distance(foot) > _ON_THE_WALL_M:
        text = f"{away}, so that roof is not checked as it is. Correct its offset or its position."
        around.journal.doubt(antenna_doubt("off-its-roof", antenna.name, text))
    elif not host.footprint.intersects(foot):
        around.journal.warn_of_antenna(
            antenna.name, f"{away}. It is kept at that roof's height.", "Check its position."
        )
    antenna = replace(antenna, base_m=host.roof_m, mounted_on=host.name, host=host.identity)
    _doubt_height(antenna, ground, buildings, around.journal)
    return antenna


def _doubt_height(antenna: Antenna, ground: Ground, buildings: Buildings, journal: Journal) -> None:
    """A height from the wrong datum lifts the beam over everything."""
    size_m, height_m = antenna.transmitter.aperture_height_m, antenna.mount_height_m
    if height_m - size_m / 2 < _LOW_MOUNT_M:
        return
    foot, ground_m = antenna.foot, ground.height_m(antenna.east_m, antenna.north_m)
    roofs_m = buildings.roofs_m[shapely.dwithin(buildings.footprints, foot, _ON_THE_WALL_M)].tolist()
    lip_m = antenna.base_m + height_m - size_m / 2 - max([antenna.base_m, *roofs_m])

    def fits(datum_m: float) -> bool:
        """Whether the height, less that of the datum, would be an ordinary one."""
        return datum_m > 3 and -1 <= height_m - datum_m <= size_m + _LOW_MOUNT_M

    if lip_m < _LOW_MOUNT_M:
        return
    if antenna.mounted_on and fits(antenna.base_m - ground_m):
        cause = "looks measured from the ground, but with mounted_on it counts from the roof"
    elif ground.raster and fits(sea_m := ground.origin_m + antenna.base_m):
        cause = f"looks measured from sea level, since what it stands on is at {phrases.length(sea_m)}"
    elif lip_m > _HIGHEST_MOUNT_M and not antenna.transmitter.radio.may_be_on_a_tower:
        cause = "is more than a mount has: it may be above sea level, or on a building that is not given"
    else:
        return
    text = (
        f"its height of {phrases.length(height_m)} {cause}. Give mount_height above the ground, or above the roof "
        "that mounted_on names."
    )
    journal.doubt(antenna_doubt("high-mount", antenna.name, text))


def doubt_shared_positions(antennas: Sequence[Antenna], journal: Journal) -> None:
    """A licence gives all of a site's antennas one position. Those of one size may be the bands of one dish."""
    places = defaultdict(list)
    for antenna in antennas:
        places[antenna.east_m, antenna.north_m].append(antenna)
    for same in places.values():
        # A mast carries several Yagis, and alternative terminals take one another's place.
        same = [antenna for antenna in same if antenna.transmitter.radio.has_aperture]
        sizes, groups = {a.transmitter.radio.size_m for a in same}, {a.transmitter.exclusive or a.name for a in same}
        for antenna in same if len(sizes) > 1 and len(groups) > 1 else ():
            text = (
                "antennas of different sizes share one position, so some stand elsewhere. Give each its own offset, "
                "or one exclusive label if they are alternatives."
            )
            journal.doubt(antenna_doubt("unplaced-antennas", antenna.name, text))
