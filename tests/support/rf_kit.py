"""Shared by the tests of the field."""

import math


def density(site, range_m, angle_deg):
    """At an angle above the beam."""
    azimuth, elevation = map(math.radians, site.antennas[0].pointing.fixed)
    tilt = elevation + math.radians(angle_deg)
    x, y, z = site.antennas[0].source.position_m
    level = range_m * math.cos(tilt)
    return site.field.values_at(
        (x + level * math.sin(azimuth), y + level * math.cos(azimuth), z + range_m * math.sin(tilt))
    )[0]


PANEL = {
    "type": "panel",
    "diameter": None,
    "width": 0.6,
    "height": 0.3,
    "power": 8,
    "gain": None,
    "efficiency": 0.7,
    "max_scan": 60,
}
YAGI = {
    "type": "yagi",
    "diameter": None,
    "frequency": 437,
    "power": 75,
    "gain": 18.9,
    "azimuth": None,
    "elevation": None,
}
