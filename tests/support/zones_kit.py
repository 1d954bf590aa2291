"""Shared by the tests of the engine."""

import oracle
from kit import LATITUDE, LONGITUDE


def random_dish(random, kind, offset=(0, 0), ground=0.0):
    diameter, mhz = random.uniform(0.8, 5), random.choice([900, 6200, 14250, 29000])
    watts, height = diameter**2 * random.choice([4, 15, 60, 400]), diameter / 2 + random.uniform(0.1, 1.8)
    azimuth, elevation = random.uniform(0, 360), random.uniform(4, 35)
    keys = {"diameter": diameter, "frequency": f"{mhz} MHz", "power": watts, "gain": None, "efficiency": 0.6}
    keys |= {"mount_height": height, "offset": list(offset), "feed_diameter": diameter / 8}
    dish = oracle.Dish(diameter, mhz, watts, 0.6, (*offset, ground + height), feed=diameter / 8)
    if kind == "fixed":
        keys |= {"azimuth": azimuth, "elevation": elevation}
        dish.directions = oracle.unit([azimuth], elevation)
    elif kind == "ranges":
        span, top = random.choice([25, 140, 300]), elevation + random.choice([0, 20, 55])
        keys |= {"azimuth": [azimuth, (azimuth + span) % 360], "elevation": [elevation, top]}
        dish.ranges = (azimuth, span, elevation, top)
    else:
        west = LONGITUDE - random.uniform(10, 85)
        keys |= {"azimuth": None, "elevation": None, "arc": [west, west + 95], "min_elevation": 8}
        dish.directions = oracle.arc_directions(LATITUDE, LONGITUDE, west, west + 95, 8, 900)
    return keys, dish
