"""Invents whole sites, and aims them at the decision: roofs just under a beam, and fences just around a zone."""

import math

import numpy as np
import oracle
import shapely

from laws import truth
from laws.antennas import new_antenna, pick, some_of, uniform
from laws.scene import Scene, Terrain
from laws.truth import Truth

FILE_FORMS = ("geojson", "gpkg", "kml", "osm")
HEIGHT_CODES = ("uncertain-height", "unknown-height")
_NAMES = ("Hall", "Flats", "School", "Depot", "Tower", "Annex", "Library", "Mill", "Clinic", "Studio", "Barn", "Forge")


def generate(seed):
    random = np.random.default_rng(seed)
    scene = Scene(_site(random), [], order=seed, inventory=pick(random, {None: 8, "csv": 1, "xlsx": 0.5}))
    if kind := pick(random, {None: 12, "fine": 2, "wide cells": 2.5, "may hold trees": 1.5, "no unit": 1}):
        scene.terrain = Terrain(kind, (uniform(random, -0.05, 0.05), uniform(random, -0.05, 0.05)))
    azimuth_deg = uniform(random, 0, 360)
    for _ in range(pick(random, {1: 7, 2: 2.5, 3: 0.5})):
        add_antenna(random, scene, azimuth_deg)
    for _ in range(pick(random, {0: 1, 1: 4, 2: 3, 3: 2})):
        _add_neighbour(random, scene)
    _add_barriers(random, scene)
    _add_fence(random, scene)
    _add_acceptances(random, scene)
    return scene


def _site(random):
    site = {"name": "Invented", "latitude": uniform(random, 30, 44), "longitude": uniform(random, -112, -85)}
    site["units"] = pick(random, {"m": 3, "both": 1, "ft": 1})
    controls = pick(random, {"lockout": 8, "marked-boundary": 1, None: 1})
    if controls:
        site["controls"] = ["training", "signs", controls]
    site |= some_of(random, 0.2, method="diffraction", body_height=uniform(random, 1.7, 2.3))
    site |= some_of(random, 0.06, datum="NAD27", assume_heights=True)
    site |= some_of(random, 0.015, body_height=1.2)
    if random.random() < 0.12:
        site["ambient"] = f"{pick(random, {10: 2, 35: 3, 70: 2, 97: 0.5})}%"
        site |= some_of(random, 0.5, ambient_source="An invented survey")
    limits = pick(random, {None: 7, "fcc": 0.5, "safety-code-6": 2, "icnirp-2020": 0.5, "icnirp-1998": 0.5})
    return site | ({"limits": limits} if limits else {})


def rectangle(centre, azimuth_deg, length_m, width_m):
    """Its length runs along the azimuth."""
    ahead = oracle.unit(azimuth_deg, 0)[:2]
    aside = np.array([ahead[1], -ahead[0]])
    corners = [
        centre + a * length_m / 2 * ahead + b * width_m / 2 * aside for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]
    return np.round(corners, 3).tolist()


def _name(random, scene):
    taken = {outline.name for outline in scene.outlines}
    return pick(random, {name: 1 for name in (*_NAMES, f"Block {len(taken)}") if name not in taken})


def _is_free(scene, corners, but=()):
    """Whether nothing that is already there comes within a metre, apart from the outlines in `but`."""
    others = [outline.shape for outline in scene.of_kind("building", "platform", "bridge") if outline not in but]
    feet = [shapely.Point(foot) for own in scene.antennas if not own.get("on") for foot in truth.feet_of(own)]
    return not shapely.dwithin(shapely.Polygon(corners), shapely.union_all([*others, *feet]), 1.0)


def _access(random, closed):
    """`closed` is the chance that each of the roof and the interior is kept from the public."""
    keys = {key: pick(random, {"controlled": 1, "none": 1}) for key in ("access", "roof_access")}
    keys = some_of(random, closed, **keys) | some_of(random, 0.7, roof="flat")
    return keys | some_of(random, closed / 2, attenuation=uniform(random, 10, 30))


def _set_height(random, outline, edge_m, is_low=False, sources=None):
    """Puts the high of its range at `edge_m`, or with `is_low` its low."""
    sources = sources or {"exact": 4, "range": 5, "storeys": 1.2, "default": 0.7, "unknown": 0.6}
    source, edge_m = pick(random, {"exact": 1, "range": 1} if is_low else sources), round(max(edge_m, 2.6), 3)
    span_m = uniform(random, 0.5, 10)
    ends_m = (edge_m, round(edge_m + span_m, 3)) if is_low else (round(max(edge_m - span_m, 2.3), 3), edge_m)
    outline.source = source
    outline.height = {"range": ends_m, "storeys": max(int((edge_m - 6) / 4.5), 1), "unknown": None}.get(source, edge_m)


def set_form(random, outline, is_in_a_file=None):
    """Chooses how it is written."""
    if is_in_a_file is None:
        is_in_a_file = random.random() < 0.45
    outline.route = "plain"
    if is_in_a_file or outline.source == "storeys":
        outline.form = pick(random, dict.fromkeys(FILE_FORMS, 1))
        can_be_picked = outline.kind != "fence" and not (outline.overlaps and outline.source == "range")
        outline.route = pick(random, {"plain": 2, "picked": can_be_picked})
    else:
        outline.form = pick(random, {"offsets": 3, "coordinates": 1})
        can_override = outline.kind != "fence" and outline.source == "exact" and not outline.overlaps and not outline.on
        outline.route = pick(random, {"plain": 4, "overrides": can_override})


# Antennas, and what they stand on


def add_antenna(random, scene, azimuth_deg):
    antenna = new_antenna(random, scene, round(azimuth_deg + random.uniform(-12, 12), 2))
    antenna |= {"name": f"ES-{len(scene.antennas) + 1}"} | some_of(random, 0.15, by_position=True)
    size_m, first = max(truth.sides_m(antenna)), scene.antennas[0] if scene.antennas else None
    foot = np.round(random.uniform(-18, 18, 2), 2) if first else np.zeros(2)
    if first and random.random() < 0.25:
        antenna["exclusive"] = first["exclusive"] = "Switched"
    if first and random.random() < 0.4:
        antenna["third_party"] = True
    roofs = [outline for outline in scene.of_kind("building") if outline.shape.dwithin(shapely.Point(foot), 2)]
    if roofs:
        roof = max(roofs, key=lambda outline: outline.heights[2])
        foot = np.round(shapely.get_coordinates(roof.shape.centroid)[0] + random.uniform(-1, 1, 2), 2)
        antenna["on"] = roof.number if roof.heights[1] else None
    elif random.random() < 0.42:
        antenna["on"] = _add_host(random, scene, foot, azimuth_deg)
    elif random.random() < 0.15:
        _add_wall(random, scene, foot, azimuth_deg)
    if random.random() < 0.06:
        antenna |= {"offsets": [foot.tolist(), (foot + 1.5).tolist()], "quantity": 2}
    else:
        antenna["offset"] = foot.tolist()
    if size_m and random.random() < 0.2:
        antenna["rim_height"] = uniform(random, 0.5, 4)
    elif not (scene.site.get("assume_heights") and random.random() < 0.3):
        antenna["mount_height"] = uniform(random, size_m / 2 + 0.4, size_m + 4)
    scene.antennas.append(antenna)


def _add_host(random, scene, foot, azimuth_deg):
    """Returns the number of the building or platform that an antenna can stand on, if there is room for one."""
    length_m, width_m = uniform(random, 10, 30), uniform(random, 9, 16)
    centre = foot + random.uniform(0, length_m / 2 - 4) * oracle.unit(azimuth_deg, 0)[:2]
    corners = rectangle(centre, azimuth_deg, length_m, width_m)
    if not _is_free(scene, corners):
        return None
    if random.random() < 0.1:
        host = scene.add("platform", _name(random, scene), corners, keys=some_of(random, 0.7, access="controlled"))
    else:
        host = scene.add("building", _name(random, scene), corners, keys=_access(random, 0.55))
    _set_height(random, host, random.uniform(5, 25), sources={"exact": 3, "range": 6, "storeys": 1})
    set_form(random, host)
    if host.kind == "platform":
        return host.number
    if random.random() < 0.25:
        ahead = foot + (length_m / 2 + 3) * oracle.unit(azimuth_deg, 0)[:2]
        _add_overlapping(random, scene, host, rectangle(ahead, azimuth_deg, length_m, width_m))
    if random.random() < 0.15:
        keys, corners = some_of(random, 0.5, access="controlled"), rectangle(foot, azimuth_deg, 5, 5)
        height_m = uniform(random, 0.5, 3)
        return scene.add("platform", _name(random, scene), corners, keys=keys, height=height_m, on=host.number).number
    return host.number


def _add_wall(random, scene, foot, azimuth_deg):
    """A building close behind an antenna, as for one on a wall bracket."""
    centre = foot - (5 + random.uniform(0.3, 2)) * oracle.unit(azimuth_deg, 0)[:2]
    corners = rectangle(centre, azimuth_deg, 10, 12)
    if _is_free(scene, corners):
        wall = scene.add("building", _name(random, scene), corners, keys=_access(random, 0.3))
        _set_height(random, wall, random.uniform(6, 14), sources={"exact": 1, "range": 1})
        set_form(random, wall)


def _add_overlapping(random, scene, under, corners):
    """A building with other access that shares part of a footprint, and is about as tall or exactly so."""
    if under.heights[1] is None or not _is_free(scene, corners, [under]):
        return
    is_tie = under.source == "exact" and random.random() < 0.4
    other = scene.add("building", _name(random, scene), corners, keys=_access(random, 0.7), overlaps=True)
    if is_tie:
        other.height = under.height
    else:
        _set_height(random, other, under.heights[1] + random.uniform(-1, 2), sources={"exact": 1, "range": 1})
    under.overlaps = True
    set_form(random, under, under.is_in_a_file)
    set_form(random, other, under.is_in_a_file)


# What stands under and over the beams


def _exposed_heights_m(scene, corners):
    """The lowest and the highest height over an outline at which the limit is reached, or None."""
    judge = Truth(scene)
    draw, shape = judge.best(), shapely.Polygon(corners)
    xy = shapely.get_coordinates(shapely.segmentize(shape, shape.length / 20))
    heights_m = np.arange(0, 130, 0.4)
    ground_m = judge.ground_m(shapely.get_coordinates(shape.centroid), draw)[0]
    points = np.column_stack([np.repeat(xy, len(heights_m), axis=0), np.tile(heights_m + ground_m, len(xy))])
    for beam in judge.beams:
        beam.radios = beam.radios[:: max(len(beam.radios) - 1, 1)]
    over_m = heights_m[(judge.share(points, draw) >= 1).reshape(len(xy), -1).any(axis=0)]
    return (over_m.min(), over_m.max()) if len(over_m) else None


def under_a_beam(random, scene):
    """A point in plan under the lowest pointing of one of the antennas, and the azimuth toward it."""
    antenna = scene.antennas[random.integers(len(scene.antennas))]
    azimuths, elevations = truth.travel(scene, antenna)
    index = random.choice(np.flatnonzero(elevations < elevations.min() + 3))
    radio = truth.radio_at(scene, antenna, truth.edges_mhz(antenna)[1], oracle.unit([0], [0]))
    slant_m = min(truth.reach_m(radio), 100 / max(math.sin(math.radians(elevations[index])), 0.1))
    away_m = max(random.uniform(0.1, 0.95) * slant_m * math.cos(math.radians(elevations[index])), random.uniform(9, 25))
    return np.array(truth.feet_of(antenna)[0]) + away_m * oracle.unit(azimuths[index], 0)[:2], azimuths[index]


def _add_neighbour(random, scene):
    centre, azimuth_deg = under_a_beam(random, scene)
    kind = pick(random, {"building": 6, "platform": 2, "bridge": 1.2})
    sides_m = (20, 50) if kind == "bridge" else (uniform(random, 4, 14), uniform(random, 6, 20))
    corners = rectangle(centre, azimuth_deg + random.uniform(-30, 30) * (kind != "bridge"), *sides_m)
    if not _is_free(scene, corners):
        return
    bottom_m, top_m = _exposed_heights_m(scene, corners) or (random.uniform(8, 30),) * 2
    # Most are clear by up to a few metres, and some reach in.
    gap_m = pick(random, {uniform(random, 0, 1.5): 3, uniform(random, 1.5, 9): 3, uniform(random, -3, 0): 2})
    under_m, over_m = bottom_m - scene.body_m - gap_m, top_m + gap_m
    if kind == "bridge":
        _add_bridges(random, scene, centre, azimuth_deg, under_m)
        return
    keys = _access(random, 0.25) if kind == "building" else some_of(random, 0.2, access="controlled")
    is_lattice = kind == "building" and random.random() < 0.15
    if is_lattice:
        keys = {"lattice": True} | some_of(random, 0.4, access="controlled")
    outline = scene.add(kind, _name(random, scene), corners, keys=keys)
    is_open_below = kind == "building" and "access" not in keys and "attenuation" not in keys
    is_over = not is_open_below and random.random() < 0.5
    _set_height(random, outline, over_m if is_over else under_m, is_over)
    set_form(random, outline)
    if kind == "building" and not is_lattice and random.random() < 0.2:
        _add_overlapping(random, scene, outline, rectangle(centre + random.uniform(-3, 3, 2), azimuth_deg, *sides_m))
    elif kind == "building" and outline.heights[1] and random.random() < 0.3:
        _add_platform_over(random, scene, outline, azimuth_deg, bottom_m, top_m)


def _add_platform_over(random, scene, building, azimuth_deg, bottom_m, top_m):
    """It stands on the roof or on the ground, and may have the building's name."""
    centre = shapely.get_coordinates(building.shape.centroid)[0]
    name = building.name if random.random() < 0.3 else _name(random, scene)
    platform = scene.add("platform", name, rectangle(centre, azimuth_deg, 3, 4))
    platform.on = building.number if random.random() < 0.7 else None
    roof_m = building.heights[1] if platform.on else 0.0
    is_over = random.random() < 0.4
    edge_m = top_m + random.uniform(-2, 5) if is_over else bottom_m - scene.body_m - random.uniform(-2, 5)
    _set_height(random, platform, edge_m - roof_m, is_over, {"exact": 1, "range": 1})
    set_form(random, platform)


def _add_bridges(random, scene, centre, azimuth_deg, under_m):
    """One across the beam, and perhaps a lower one or a walkway that crosses under it."""

    def add(turn_deg, height_m, layer):
        ends = [(centre + side * 25 * oracle.unit(azimuth_deg + turn_deg, 0)[:2]).round(3).tolist() for side in (-1, 1)]
        height_m = round(max(height_m, 3), 2) if random.random() < 0.7 else None
        scene.add("bridge", _name(random, scene), ends, height=height_m, layer=layer, form="osm")

    add(90, under_m + pick(random, {0: 2, 3: 1}), int(np.clip(under_m / 8, 2, 5)))
    crossing = pick(random, {None: 2, "ramp": 2, "walkway": 2})
    if crossing == "ramp":
        add(70, random.uniform(3, 5), 1)
    elif crossing == "walkway":
        corners = rectangle(centre, azimuth_deg, 1, 30)
        scene.add("platform", _name(random, scene), corners, keys={"access": "controlled"}, height=1.0, overlaps=True)


# What keeps the public out


def _around_the_zone(random, scene, on, centre, half_m):
    """The corners of a fence that about holds the zone on the ground, or on the outline `on`. None without a zone."""
    judge = Truth(scene)
    draw = judge.best()
    xy = centre + half_m * (random.random((2500, 2)) * 2 - 1) ** 3
    floor_m = judge.top_m(on, draw) if on else judge.ground_m(xy, draw)
    points = np.column_stack([xy, floor_m + scene.body_m * np.minimum(random.uniform(0, 2, len(xy)), 1)])
    over = xy[judge.share(points, draw) >= 1]
    if not len(over):
        return None
    margin_m = pick(random, {uniform(random, 1, 6): 8, uniform(random, 0.2, 1): 2})
    (west, south), (east, north) = (over.min(axis=0) - margin_m).round(2), (over.max(axis=0) + margin_m).round(2)
    return np.array([[west, south], [east, south], [east, north], [west, north]]).tolist()


def _add_enclosure(random, scene, corners, on):
    keys = some_of(random, 0.3, access="none") | some_of(random, 0.1, proposed=True)
    fence = scene.add("fence", f"Fence {len(scene.outlines)}", corners, keys=keys, on=on)
    set_form(random, fence, random.random() < 0.25)


def _add_barriers(random, scene):
    for outline in scene.of_kind("building", "platform"):
        key, centre = "roof_access" if outline.kind == "building" else "access", outline.shape.centroid.coords[0]
        if outline.heights[1] is None or key in outline.keys or outline.keys.get("lattice"):
            continue
        if any(antenna.get("on") in (outline.number, *_carried(scene, outline)) for antenna in scene.antennas):
            corners = _around_the_zone(random, scene, outline, np.array(centre), 25)
            if corners and outline.shape.intersects(shapely.Polygon(corners)) and random.random() < 0.9:
                _add_enclosure(random, scene, corners, outline.number)
        elif random.random() < (0.8 if sum(own.name == outline.name for own in scene.outlines) > 1 else 0.1):
            corners = shapely.get_coordinates(outline.shape.buffer(-0.3, join_style="mitre"))[:-1].round(3).tolist()
            _add_enclosure(random, scene, corners, outline.number)


def _carried(scene, building):
    return [outline.number for outline in scene.of_kind("platform") if outline.on == building.number]


def _add_fence(random, scene):
    corners = _around_the_zone(random, scene, None, np.zeros(2), 70)
    if corners and random.random() < 0.93:
        _add_enclosure(random, scene, corners, None)


def _add_acceptances(random, scene):
    accept = some_of(random, 0.8, reflection="The wall is lined with absorber.")
    accept |= some_of(random, 0.3, **{"unknown-feed": "The feed is covered.", "coarse-terrain": "It is level."})
    if random.random() < 0.25:
        names = [outline.name for outline in scene.of_kind("building", "platform", "bridge")]
        subject = f": {pick(random, dict.fromkeys(names, 1))}" if names and random.random() < 0.5 else ""
        accept |= {f"{code}{subject}": "It was measured." for code in HEIGHT_CODES}
    if accept:
        scene.site["accept"] = accept
