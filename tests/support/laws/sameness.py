"""The laws that need no reference value: a site is held against a changed copy of itself."""

import numpy as np
import shapely
from shapely import affinity

from laws import generator, truth
from laws.antennas import pick, uniform

# An unverified site becomes one that needs controls once its possible workers' zone is a certain one.
_RANKS = {"compliant": 0, "controls-needed": 1, "unverified": 1, "exceeds": 2}
_KNIFES_EDGE_M = 0.1


def _is_within(zones, others):
    """Two outlines of one zone differ by the allowance, which grows past 100 m."""
    far_m = np.abs(shapely.get_coordinates(zones)).max(initial=100)
    return zones.difference(others.buffer(0.2 * far_m / 100)).area < 0.02


def _is_on_a_knifes_edge(trial):
    """Whether a person who is a little taller or shorter changes the verdict."""
    scenes = [trial.scene.copy(), trial.scene.copy()]
    for scene, change_m in zip(scenes, (-_KNIFES_EDGE_M, _KNIFES_EDGE_M), strict=True):
        scene.site["body_height"] = scene.body_m + change_m
    return trial.of(scenes[0]).verdict != trial.of(scenes[1]).verdict


def _assert_same(trial, scene, change, turned_deg=None):
    """With `turned_deg`, the coordinates were rounded afresh, so a site on a knife's edge may fall either way."""
    other = trial.of(scene)
    if turned_deg is not None and other.verdict != trial.verdict and _is_on_a_knifes_edge(trial):
        return
    assert other.verdict == trial.verdict, f"{change} makes it {other.verdict}, not {trial.verdict}: {other.path}"
    zones = affinity.rotate(other.public_zones, turned_deg or 0, (0, 0))
    is_same = _is_within(zones, trial.public_zones) and _is_within(trial.public_zones, zones)
    assert is_same, f"{change} changes the public zones: {other.path}"


def order(trial, random):
    """Shuffling the tables, a file's features or an inventory's rows changes nothing."""
    scene = trial.scene.copy()
    scene.order += 1 + int(random.integers(1000))
    _assert_same(trial, scene, "Shuffling")


def names(trial, random):
    """Renaming things consistently changes nothing."""
    scene = trial.scene.copy()
    old = sorted({outline.name for outline in scene.outlines})
    new = {name: f"Näme {number}" for name, number in zip(old, random.permutation(len(old)), strict=True)}
    for outline in scene.outlines:
        outline.name = new[outline.name]
    for antenna, number in zip(scene.antennas, random.permutation(len(scene.antennas)), strict=True):
        antenna["name"] = f"Dish {'ABCDEF'[number]}"
    if accept := scene.site.get("accept"):
        keys = [key.partition(": ") for key in accept]
        scene.site["accept"] = {f"{code}{colon}{new.get(name, name)}": "Seen." for code, colon, name in keys}
    _assert_same(trial, scene, "Renaming")


def file_format(trial, random):
    """One scene gives one result, typed in or in a file of any format."""
    scene = trial.scene.copy()
    scene.inventory = pick(random, {None: 1, "csv": 1, "xlsx": 1})
    for outline in scene.of_kind("building", "platform", "fence"):
        # In another datum, a file is less sure than what is typed in.
        stays = outline.overlaps or scene.site.get("datum")
        generator.set_form(random, outline, outline.is_in_a_file if stays else None)
    _assert_same(trial, scene, "Another format", 0.0)


def frame(trial, random):
    """Turning the whole site, moving it on the earth or writing it in feet changes nothing."""
    scene, turn_deg = trial.scene.copy(), 0.0
    scene.in_feet = bool(random.random() < 0.7)
    if not any("satellite" in antenna or "arc" in antenna for antenna in scene.antennas):
        turn_deg = uniform(random, 0, 360)
        _turn(scene, turn_deg)
        if not scene.site.get("datum"):
            scene.site |= {"latitude": uniform(random, -55, 55), "longitude": uniform(random, -170, 170)}
    _assert_same(trial, scene, f"Turning it by {turn_deg}° and moving it", turn_deg)


def _turn(scene, clockwise_deg):
    def turned(points):
        return (
            shapely.get_coordinates(affinity.rotate(shapely.MultiPoint(points), -clockwise_deg, (0, 0)))
            .round(9)
            .tolist()
        )

    def bearing(azimuth_deg):
        return round((azimuth_deg + clockwise_deg) % 360, 6)

    for outline in scene.outlines:
        outline.corners = turned(outline.corners)
    if scene.terrain:
        [scene.terrain.slope] = map(tuple, turned([scene.terrain.slope]))
    for antenna in scene.antennas:
        feet = turned(truth.feet_of(antenna))
        antenna |= {"offsets": feet} if "offsets" in antenna else {"offset": feet[0]}
        if "azimuth" in antenna:
            azimuth = antenna["azimuth"]
            antenna["azimuth"] = list(map(bearing, azimuth)) if isinstance(azimuth, list) else bearing(azimuth)
        if "no_transmit" in antenna:
            antenna["no_transmit"] = [(bearing(a), bearing(b), below) for a, b, below in antenna["no_transmit"]]


def more_is_never_safer(trial, random):
    """More power, another antenna or platform, a wider arc, or one fence or sector fewer never removes exposure."""
    scene = trial.scene.copy()
    antenna, fences = scene.antennas[random.integers(len(scene.antennas))], scene.of_kind("fence")
    changes = {"more power": 1, "another antenna": 1, "another platform": 1 + 3 * len(scene.of_kind("bridge"))}
    changes |= {"one fence fewer": len(fences), "one sector fewer": 3 * ("no_transmit" in antenna)}
    # With the rim's height given, a lower pointing would also raise the center.
    changes["a wider arc"] = "azimuth" in antenna or ("arc" in antenna and "mount_height" in antenna)
    change = pick(random, changes)
    if change == "more power":
        factor = uniform(random, 1.1, 1.6)
        antenna |= {key: antenna[key] * factor for key in ("power", "eirp", "erp") if key in antenna}
    elif change == "another antenna":
        scene.antennas.append(antenna | {"name": "Another"})
        if "azimuth" in antenna:
            scene.antennas[-1] |= {"azimuth": uniform(random, 0, 360), "no_transmit": []}
    elif change == "another platform":
        _add_platform(random, scene)
    elif change == "one fence fewer":
        scene.outlines.remove(fences[random.integers(len(fences))])
    elif change == "one sector fewer":
        del antenna["no_transmit"]
    elif "arc" in antenna:
        antenna["arc"] = [antenna["arc"][0] - 4, antenna["arc"][1] + 9]
    else:
        first_deg, last_deg = np.broadcast_to(antenna["azimuth"], 2).tolist()
        antenna["azimuth"] = [(first_deg - 9) % 360, (last_deg + 4) % 360]
    other = trial.of(scene)
    assert _RANKS[other.verdict] >= _RANKS[trial.verdict], f"With {change} it is {other.verdict}: {other.path}"
    assert _is_within(trial.public_zones, other.public_zones), f"With {change} a public zone is gone: {other.path}"


def _add_platform(random, scene):
    """A closed walkway, across something that is there. It may be as high as that, and have its name."""
    crossed = scene.of_kind("bridge") or scene.of_kind("building", "platform")
    centre, azimuth_deg = generator.under_a_beam(random, scene)
    name, height_m = "Walkway", uniform(random, 1, 12)
    if crossed:
        outline = crossed[random.integers(len(crossed))]
        centre = np.array(outline.shape.centroid.coords[0])
        height_m = outline.heights[1] if outline.heights[1] and random.random() < 0.5 else height_m
    corners = generator.rectangle(centre, azimuth_deg, 1.5, 40)
    scene.add("platform", name, corners, keys={"access": "none"}, height=height_m)
