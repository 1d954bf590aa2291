"""The laws that need the truth: the verdict and the printed figures are held against the point oracle."""

import math
import re

import numpy as np
import shapely

from laws import truth
from laws.antennas import pick, uniform
from laws.trial import LENGTH, PASSING, metres
from laws.truth import Truth
from radhaz_geo.basics import phrases
from radhaz_geo.report.data.fence_files import cure_fields, margin_fields
from radhaz_geo.review.margins.clearance import clearances

_DRAWS = 8
_MOST_MARGINS = {"power_db": 10, "elevation_deg": 90, "azimuth_deg": 180, "height_m": 100, "position_m": 30}


def _assert_clear(judge, draws, claim, access="public"):
    for draw in draws:
        exposed = judge.exposed(draw, access)
        assert not len(exposed), f"{claim}, but the {access} point {exposed[0].round(2)} is over the limit with {draw}"


def ranges(trial, _random):
    """What exceeds at any frequency is in the zones, and a site passes only if it does at all heights in its ranges."""
    if trial.is_misplaced:
        return
    exposed = trial.truth.exposed(trial.truth.best())
    missed = exposed[~shapely.dwithin(trial.public_zones, shapely.points(exposed[:, :2]), 0.02)]
    assert not len(missed), f"The public point {missed[0].round(2)} is over the limit, but in no zone"
    if trial.verdict in PASSING:
        _assert_clear(trial.truth, trial.draws(_DRAWS), f"It is {trial.verdict}")
    if trial.verdict == "compliant" and "controls" not in trial.scene.site:
        workers = Truth(trial.scene, for_workers=True)
        _assert_clear(workers, trial.draws(_DRAWS), "It is compliant without controls", "controlled")


def deciding_heights(trial, _random):
    """The public is clear at any heights that meet all the deciding heights together."""
    is_open = any(finding.severity == "unverified" for finding in trial.findings("terrain-gap"))
    if trial.verdict != "exceeds" and not trial.is_misplaced and not is_open:
        _assert_clear(trial.truth, trial.draws(_DRAWS, accepted_only=False), "All deciding heights are met")


def clearance(trial, _random):
    """The distance in the verdict's line and the exhibit's table hold at any heights in the ranges."""
    if trial.is_misplaced:
        return
    with phrases.in_units(trial.result.site.units):
        rows = [(row.height_m + trial.scene.body_m, row.distance_m) for row in clearances(trial.result)]
    if printed := re.search(rf"within {LENGTH} (?:was|were) not checked", trial.result.scope):
        rows.append((100.0, metres(*printed.groups())))
    elif any(condition.code == "surroundings" for condition in trial.result.conditions):
        rows.append((100.0, 0.0))
    feet = np.array([beam.foot for beam in trial.truth.beams if not beam.antenna.get("third_party")])
    for draw in trial.draws(3) if rows else ():
        points = trial.truth.over_the_limit(draw)
        up_m = points[:, 2] - trial.truth.ground_m(points[:, :2], draw)
        away_m = np.linalg.norm(points[:, None, :2] - feet, axis=2).min(axis=1)
        for height_m, distance_m in rows:
            farthest_m = away_m[(up_m >= 0) & (up_m <= height_m)].max(initial=0)
            assert farthest_m <= distance_m + 0.01, (
                f"Up to {height_m:.1f} m it is said to be clear past {distance_m:.1f} m, but the limit is reached "
                f"{farthest_m:.1f} m away with {draw}"
            )


def margins(trial, random):
    """Each margin can be used up, in whole or in part, at any heights in the ranges."""
    if trial.verdict == "exceeds" or trial.is_misplaced:
        return
    printed = margin_fields(trial.review)
    for key, most in _MOST_MARGINS.items():
        if key in printed["past_the_data"]:
            continue
        for part in (1, random.random()):
            size = part * (most if printed[key] is None else printed[key])
            judge = _with_margin_used(trial.scene.copy(), key, size, random)
            draws = [judge.best()] if trial.verdict == "unverified" else trial.draws(3, truth=judge)
            _assert_clear(judge, draws, f"The margin {key} is {printed[key]}, of which {size:.2f} is used")


def _with_margin_used(scene, key, size, random):
    angle = random.uniform(0, 2 * math.pi)
    for antenna in (antenna for antenna in scene.antennas if not antenna.get("third_party")):
        if key == "power_db":
            antenna |= {name: antenna[name] * 10 ** (size / 10) for name in ("power", "eirp", "erp") if name in antenna}
        elif key == "height_m":
            centre_m = truth.mount_height_m(scene, antenna)
            on_its_rim_m = truth.mount_height_m(scene, {k: v for k, v in antenna.items() if not k.endswith("_height")})
            antenna["mount_height"] = max(centre_m - size, min(on_its_rim_m, centre_m))
        elif key == "position_m":
            antenna["offsets"] = np.add(
                truth.feet_of(antenna), [size * math.sin(angle), size * math.cos(angle)]
            ).tolist()
    turned_deg = size * random.choice([-1, 1]) if key == "azimuth_deg" else 0.0
    return Truth(scene, turned_deg=turned_deg, lowered_deg=size if key == "elevation_deg" else 0.0)


def remedies(trial, random):
    """A remedy clears the site or says what it leaves open, and one that is said not to exist doesn't."""
    if trial.is_misplaced or any("offsets" in antenna for antenna in trial.scene.antennas):
        return
    remedy = cure_fields(trial.review, trial.review.cures[random.integers(len(trial.review.cures))])
    index = [antenna["name"] for antenna in trial.scene.antennas].index(remedy["antenna"])
    antenna = trial.scene.antennas[index]
    keys = ["max_power_w", "min_mount_height_m"]
    if "satellite" in antenna or "arc" in antenna:
        keys.append("usable_slots")
    if "arc" in antenna or ("azimuth" in antenna and remedy["usable_slots"] is None):
        keys += ["min_elevation_deg"] + ["no_transmit"] * bool(remedy["no_transmit"])
    for key in keys:
        if remedy[key] or remedy[key] == 0:
            _assert_it_clears(trial, index, remedy, key, random)
        else:
            _assert_none_clears(trial, index, key, random)


def _applied(scene, index, key, value):
    """The scene as a user would change it."""
    scene = scene.copy()
    antenna = scene.antennas[index]
    if key == "max_power_w":
        if {"power", "eirp"} <= antenna.keys():
            antenna["eirp"] *= value / antenna["power"]
        else:
            antenna.pop("eirp", None), antenna.pop("erp", None)
        antenna["power"] = value
    elif key == "min_mount_height_m":
        antenna.pop("rim_height", None)
        antenna["mount_height"] = value
    elif key == "usable_slots":
        antenna.pop("arc", None), antenna.pop("min_elevation", None)
        antenna["satellite"] = value
    elif key == "no_transmit":
        sectors = [re.fullmatch(r"(\S+) to (\S+)(?: below (\S+))?", text).groups() for text in value]
        antenna[key] = [(float(first), float(last), below and float(below)) for first, last, below in sectors]
    elif "arc" in antenna:
        antenna["min_elevation"] = value
    else:
        antenna["elevation"] = [value, max(value, antenna["elevation"][1])] if np.ndim(antenna["elevation"]) else value
    return scene


def _assert_it_clears(trial, index, remedy, key, random):
    value = remedy[key]
    if key == "usable_slots":
        west_deg, east_deg = value[random.integers(len(value))]
        value = round((west_deg + random.uniform(0, (east_deg - west_deg) % 360) + 180) % 360 - 180, 2)
    other = trial.of(_applied(trial.scene, index, key, value))
    claim = f"The remedy {key} = {value} for {remedy['antenna']} is applied in {other.path}"
    assert other.verdict != "exceeds", f"{claim}, and it exceeds"
    said = remedy["leaves_open"].get(key, [])
    # A height that is too great to be believed is a doubt about what was typed, and not about the remedy.
    left = [own.title for own in other.result.findings if own.severity == "unverified" and own.code != "high-mount"]
    assert said or not left, f"{claim}, and does not say that it leaves {left} open"
    if not said and trial.verdict != "unverified":
        _assert_clear(other.truth, trial.draws(3, truth=other.truth), claim)


def _assert_none_clears(trial, index, key, random):
    """A value counts as clearing the site only if one beside it does too, so that it is on no knife's edge."""
    antenna = trial.scene.antennas[index]
    if key == "usable_slots":
        slot_deg = math.floor(random.uniform(*(antenna.get("arc") or [antenna["satellite"]] * 2)))
        values = [slot_deg, slot_deg + 0.5, slot_deg + 1]
        if truth.travel(trial.scene, {"satellite": slot_deg})[1].min() < antenna.get("min_elevation", 5) + 1:
            return
    else:
        top_deg = truth.travel(trial.scene, antenna)[1].max() - 2 if "arc" in antenna else 80
        lowest_m = truth.sides_m(antenna)[1] / 2 + 0.1
        value = {
            "max_power_w": pick(random, {0.003: 1, 0.1: 1}),
            "min_mount_height_m": uniform(random, lowest_m, 40),
            "min_elevation_deg": uniform(random, 5, max(top_deg, 5)),
        }[key]
        values = [value, 1.03 * value]
    trials = (trial.of(_applied(trial.scene, index, key, value)) for value in values)
    assert any(other.verdict == "exceeds" for other in trials), f"There is said to be no {key}, but {values} clear it"
