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
    surface = host.top_noun
    away = phrases.length(host.footprint.distance(foot))
    if host.footprint.distance(foot) > _ON_THE_WALL_M:
        text = (
            f"the position is {away} outside {quoted(host.name)}, which the antenna is mounted on. Exposure on that "
            f"{surface} may therefore be understated."
        )
        around.journal.doubt(antenna_doubt("off-its-roof", antenna.name, text, "Correct the offset or the position."))
    elif not host.footprint.intersects(foot):
        statement = (
            f"the position is {away} outside the {host.noun} that the antenna is mounted on. Its height is still "
            f"measured from the {surface}."
        )
        around.journal.warn_of_antenna(antenna.name, statement, "Check its position.")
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
        cause = "appears to be measured from the ground, but it is counted from the top of the structure under it"
    elif ground.raster and fits(sea_m := ground.origin_m + antenna.base_m):
        cause = f"appears to be measured from sea level, because the surface under it is at {phrases.length(sea_m)}"
    elif lip_m > _HIGHEST_MOUNT_M and not antenna.transmitter.radio.may_be_on_a_tower:
        cause = "is too great for a mount. It may be measured from sea level, or include a building that is not given"
    else:
        return
    text = f"the centerline height of {phrases.length(height_m)} {cause}."
    advice = "Give mount_height above the ground, or above the structure that mounted_on names."
    journal.doubt(antenna_doubt("high-mount", antenna.name, text, advice))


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
            text = "antennas of different sizes have the same position, so some of them must stand elsewhere."
            advice = "Give each its own offset, or give them one exclusive label if they never transmit together."
            journal.doubt(antenna_doubt("unplaced-antennas", antenna.name, text, advice))
