"""Invents an antenna: its radio keys and its pointing."""

import math

import numpy as np
import oracle

from laws import truth

_LONGEST_BEAM_M = 450


def pick(random, weights):
    """One of the keys, with a chance in proportion to its value."""
    chances = np.array(list(weights.values()), float)
    return list(weights)[random.choice(len(weights), p=chances / chances.sum())]


def uniform(random, low, high):
    return round(float(random.uniform(low, high)), 3)


def some_of(random, chance, **keys):
    return {key: value for key, value in keys.items() if random.random() < chance}


def new_antenna(random, scene, azimuth_deg):
    """It has no name or place yet, and points roughly along `azimuth_deg` unless it follows a satellite."""
    kind = pick(random, {None: 4, "dish": 2, "offset-dish": 2, "panel": 1, "yagi": 0.5, "omni": 0.2, "other": 0.2})
    antenna = {"type": kind} if kind else {}
    antenna |= some_of(random, 0.12, line_loss=1.5, carriers=2, duty_cycle=0.5, radome_loss=0.7)
    antenna |= some_of(random, 0.015, line_loss=11.0, duty_cycle=0.1)
    if kind in truth.WIRES:
        return antenna | _wire(random)
    antenna |= _aperture(random, kind) | _pointing(random, scene, azimuth_deg)
    return _with_power(random, scene, antenna)


def _wire(random):
    frequency = pick(random, {(435, 435): 2, (400, 450): 2, (38, 60): 1, (280, 320): 1, (1400, 1660): 1})
    gain_dbi, power_w = uniform(random, 0, 3 if frequency[0] < 100 else 11), uniform(random, 1, 25)
    level = pick(random, {"power": 2, "eirp": 1, "erp": 1})
    keys = {"frequency": frequency, "gain": gain_dbi, level: power_w * (1 if level == "power" else 5)}
    return keys | some_of(random, 0.5, length=uniform(random, 0.5, 3), reflection=uniform(random, 1, 4))


def _aperture(random, kind):
    size_m = uniform(random, 0.5, 1.0) if kind == "panel" else uniform(random, 0.9, 3.2)
    keys = {"diameter": size_m}
    if kind == "panel" or random.random() < 0.12:
        keys = {
            "width": size_m,
            "height": round(0.7 * size_m, 3),
            "shape": pick(random, {"ellipse": 1, "rectangle": 1}),
        }
    bands = {(14250, 14250): 3, (6175, 6175): 1, "C": 3, "Ku": 2, "X": 1, (5850, 6425): 1, "DBS": 0.5}
    keys["frequency"] = pick(random, bands | ({"Ka": 2, "V": 0.3} if size_m < 1.6 else {(1610, 1990): 1, "S": 0.5}))
    if kind == "panel":
        return keys | some_of(random, 0.5, max_scan=uniform(random, 20, 55))
    keys |= some_of(random, 0.85, feed_diameter=uniform(random, 0.08, 0.2))
    return keys | some_of(random, 0.1, radome=True, feed_distance=round(0.7 * size_m, 3), sidelobes="25.209")


def _pointing(random, scene, azimuth_deg):
    longitude_deg, low_deg = scene.site["longitude"], uniform(random, 6, 38)
    kind = pick(random, {"fixed": 10, "sweep": 3, "tilt": 1, "satellite": 1, "arc": 1.5})
    if kind == "satellite":
        return {"satellite": round(longitude_deg + random.uniform(-55, 55), 1)}
    if kind == "arc":
        west_deg = round(longitude_deg - random.uniform(30, 65))
        keys = {"arc": [west_deg, west_deg + int(random.integers(15, 60))]}
        return keys | some_of(random, 0.5, min_elevation=uniform(random, 8, 20))
    # Engineers type round angles, and those lie on the edges of sectors.
    azimuth_deg = (5 * round(azimuth_deg / 5) if random.random() < 0.4 else azimuth_deg) % 360
    if kind == "fixed":
        return {"azimuth": azimuth_deg, "elevation": low_deg}
    keys = {"azimuth": azimuth_deg, "elevation": [low_deg, round(low_deg + random.uniform(5, 45), 1)]}
    if kind == "sweep":
        span_deg = int(random.integers(10, 80))
        keys["azimuth"] = [azimuth_deg, (azimuth_deg + span_deg) % 360]
        sector = (azimuth_deg - 5) % 360, (azimuth_deg + span_deg / 3) % 360, pick(random, {None: 1, low_deg + 4: 2})
        keys |= some_of(random, 0.5, no_transmit=[sector])
    return keys


def _with_power(random, scene, antenna):
    """Gives it each of the ways of stating its level, with a beam of up to ten times the limit."""
    efficiency, (low_mhz, high_mhz) = uniform(random, 0.55, 0.78), truth.edges_mhz(antenna)
    gain = efficiency * truth.ideal_gain(antenna, random.uniform(low_mhz, high_mhz))
    power_w = 10 ** random.uniform(-0.3, 1) * 10 * truth.area_m2(antenna) / (4 * efficiency)
    ways = {"power efficiency": 4, "power gain": 4, "power gain efficiency": 1, "power": 1, "eirp gain": 1, "eirp": 1}
    ways |= {"eirp efficiency": 1, "erp gain": 0.3}
    if not {"carriers", "radome_loss", "line_loss"} & antenna.keys():
        ways["power eirp"] = 1
    way = pick(random, ways).split()
    while True:
        values = {"power": power_w, "eirp": power_w * gain, "erp": power_w * gain, "efficiency": efficiency}
        values["gain"] = 10 * math.log10(gain)
        antenna |= {key: round(values[key], 3) for key in way}
        if truth.reach_m(truth.radio_at(scene, antenna, high_mhz, oracle.unit([0], [0]))) < _LONGEST_BEAM_M:
            return antenna
        power_w *= 0.7
