"""Who is exposed in a scene at exact heights, by the point oracle. Nothing here is imported from the product.

It samples points, so it can miss an exposure, but whatever it finds is real.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import oracle
import shapely

from laws.scene import CELLS_M

BANDS_MHZ = {"S": (2025, 2110), "C": (5850, 6725), "X": (7900, 8400), "Ku": (13750, 14500), "DBS": (17300, 18400)}
BANDS_MHZ |= {"Ka": (27500, 31000), "V": (47200, 51400)}
WIRES = {"yagi": 1 / 7, "helix": 1 / 7, "omni": 1 / 1.5, "other": 0.0}
# A coarse change of datum is at least this far out.
DATUM_ERROR_M = 5.0
_BEAM_POINTS = 5000


def edges_mhz(antenna):
    frequency = antenna["frequency"]
    return BANDS_MHZ.get(frequency, frequency)


def sides_m(antenna):
    """The width and the height of its aperture."""
    return antenna.get("diameter") or antenna.get("width", 0), antenna.get("diameter") or antenna.get("height", 0)


def area_m2(antenna):
    is_rectangle = "width" in antenna and antenna.get("shape") != "ellipse"
    return math.prod(sides_m(antenna)) * (1 if is_rectangle else math.pi / 4)


def ideal_gain(antenna, mhz):
    return 4 * math.pi * area_m2(antenna) * (mhz / 299.792458) ** 2


def feet_of(antenna):
    return antenna.get("offsets") or [antenna["offset"]]


def travel(scene, antenna):
    """Azimuths and elevations that sample wherever it may point, transmitting or not."""
    if "satellite" in antenna or "arc" in antenna:
        west, east = antenna.get("arc") or (antenna["satellite"],) * 2
        place = scene.site["latitude"], scene.site["longitude"]
        east, north, up = oracle.arc_directions(*place, west, east, antenna.get("min_elevation", 5), 40).T
        return np.degrees(np.arctan2(east, north)), np.degrees(np.arcsin(up))
    if "azimuth" not in antenna:
        return np.zeros(1), np.full(1, 90.0)
    azimuths, elevations = np.atleast_1d(antenna["azimuth"]), np.atleast_1d(antenna["elevation"])
    span = (azimuths[-1] - azimuths[0]) % 360
    grid = np.meshgrid(
        np.linspace(azimuths[0], azimuths[0] + span, 25 if span else 1),
        np.linspace(elevations[0], elevations[-1], 5 if len(elevations) > 1 else 1),
    )
    return grid[0].ravel(), grid[1].ravel()


def pointings(scene, antenna):
    """The azimuths and elevations in which it transmits. Those on the edge of a sector are left out."""
    azimuths, elevations = travel(scene, antenna)
    is_allowed = np.ones(len(azimuths), bool)
    for first, last, below in antenna.get("no_transmit", ()):
        is_within = (azimuths - first + 0.01) % 360 <= ((last - first) % 360 or 360) + 0.02
        is_allowed &= ~(is_within & (elevations < (below or 91) + 0.01))
    return azimuths[is_allowed], elevations[is_allowed]


def mount_height_m(scene, antenna, lowered_deg=0.0):
    if "mount_height" in antenna:
        return antenna["mount_height"]
    tilt_deg = max(travel(scene, antenna)[1].min() - lowered_deg, 0)
    return antenna.get("rim_height", 0.0) + sides_m(antenna)[1] / 2 * math.cos(math.radians(tilt_deg))


def radio_at(scene, antenna, mhz, directions, for_workers=False):
    """The oracle's antenna at one frequency, centered on the origin. None if its gain is impossible there."""
    kind, carriers = antenna.get("type", "dish"), antenna.get("carriers", 1)
    eirp_w = antenna.get("eirp") or antenna.get("erp", 0) * 10**0.215
    power_w = antenna.get("power", 0) / 10 ** (antenna.get("line_loss", 0) / 10)
    gain_dbi, efficiency = antenna.get("gain"), antenna.get("efficiency")
    if gain_dbi is None and efficiency is None and power_w and eirp_w:
        gain_dbi = 10 * math.log10(eirp_w / power_w)
    if kind not in WIRES:
        ideal = ideal_gain(antenna, mhz)
        if gain_dbi is None:
            efficiency = efficiency or (0.8 if power_w else 0.55)
            gain_dbi = 10 * math.log10(efficiency * ideal)
        if 10 ** (gain_dbi / 10) > ideal:
            return None
        efficiency = efficiency or 10 ** (gain_dbi / 10) / ideal
    radome_db = antenna.get("radome_loss", 0)
    watts = (power_w or eirp_w * 10 ** ((radome_db - gain_dbi) / 10)) * carriers * antenna.get("duty_cycle", 1)
    common = {
        "directions": directions,
        "radome_db": radome_db,
        "limit": oracle.limit_mw_cm2(scene.site.get("limits", "fcc"), mhz, for_workers),
    }
    if kind in WIRES:
        length_m = antenna.get("length", WIRES[kind] * 10 ** (gain_dbi / 10) * 299.792458 / mhz)
        reflection = antenna.get("reflection", 2.56)
        return oracle.Wire(length_m, mhz, watts, gain_dbi, (0, 0, 0), reflection=reflection, **common)
    return oracle.Dish(
        max(sides_m(antenna)),
        mhz,
        watts,
        efficiency,
        (0, 0, 0),
        feed=antenna.get("feed_diameter"),
        method=scene.site.get("method", "oet65"),
        kind=kind,
        short_side=min(sides_m(antenna)),
        rectangle="width" in antenna and antenna.get("shape") != "ellipse",
        radome=antenna.get("radome", False),
        scan=antenna.get("max_scan", 0),
        gain_dbi=gain_dbi,
        feed_distance=antenna.get("feed_distance"),
        floor_dbi=0 if antenna.get("sidelobes") == "25.209" and 14000 <= mhz <= 14500 else -10,
        **common,
    )


def reach_m(radio):
    """How far along its first direction it is over the limit, or a little more."""
    ranges_m = np.geomspace(0.5, 3000, 150)
    over = ranges_m[radio.share(ranges_m[:, None] * radio.directions[0]) >= 1]
    return 1.1 * over.max(initial=max(radio.diameter, 1.0))


@dataclass
class Beam:
    """One antenna at one place. `radios` are at several frequencies, and `points` are about its center."""

    antenna: dict
    foot: np.ndarray
    height_m: float
    radios: list
    points: np.ndarray


@dataclass
class Draw:
    """Exact values from the ranges. `heights` and `ground_errors` are by the number of the outline.

    A ground error runs from −1 to 1, as a part of what the terrain allows. `shift` moves all that is in a file.
    """

    heights: dict
    ground_errors: dict = field(default_factory=dict)
    open_ground_error: float = 0.0
    is_in_feet: bool = False
    shift: tuple = (0.0, 0.0)


class Truth:
    """The station's antennas may be turned and lowered as a whole, as the margins have it."""

    def __init__(self, scene, seed=0, for_workers=False, turned_deg=0.0, lowered_deg=0.0):
        self.scene, self.random = scene, np.random.default_rng(seed)
        # The workers' limit is at most nine times the public's.
        self.ambient = float(scene.site.get("ambient", "0").rstrip("%")) / 100 / (9 if for_workers else 1)
        self.beams = []
        for antenna in scene.antennas:
            azimuths, elevations = pointings(scene, antenna)
            turn_deg, drop_deg = (0.0, 0.0) if antenna.get("third_party") else (turned_deg, lowered_deg)
            directions = oracle.unit(azimuths + turn_deg, np.maximum(elevations - drop_deg, 0))
            if not len(directions):
                continue
            low, high = edges_mhz(antenna)
            frequencies = sorted({low, high, *self.random.uniform(low, high, 2).tolist()})
            radios = [radio_at(scene, antenna, mhz, directions, for_workers) for mhz in frequencies]
            radios = [radio for radio in radios if radio]
            height_m, points = mount_height_m(scene, antenna, drop_deg), self._around(radios)
            self.beams += [Beam(antenna, np.array(foot), height_m, radios, points) for foot in feet_of(antenna)]

    def _around(self, radios):
        """Points in and beside the beam, and about the antenna itself."""
        random, size_m, far_m = self.random, max(radios[0].diameter, 0.5), max(map(reach_m, radios))
        sideways = random.normal(size=(_BEAM_POINTS, 3))
        sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
        along_m = far_m * random.random((_BEAM_POINTS, 1)) ** 2
        if isinstance(radios[0], oracle.Wire):
            return along_m * sideways
        directions = radios[0].directions[random.integers(len(radios[0].directions), size=_BEAM_POINTS)]
        far_field_m = 0.6 * size_m**2 * radios[0].mhz / 299.792458
        aside_m = size_m * np.maximum(1, along_m / far_field_m) * random.uniform(0.3, 1.1, (_BEAM_POINTS, 1))
        return along_m * directions + aside_m * sideways

    # The heights

    def best(self):
        return Draw({outline.number: outline.heights[1] for outline in self._raised})

    def draw(self, allowed=None, moves_ground=True):
        """Mostly the ends of the ranges. `allowed` narrows those of some outlines, by number."""

        def between(low, high):
            return float(self.random.choice([low, high, self.random.uniform(low, high)], p=[0.35, 0.4, 0.25]))

        heights = {}
        for outline in self._raised:
            (low_m, _, high_m), (over_m, under_m) = outline.heights, (allowed or {}).get(outline.number, (0, math.inf))
            if max(low_m, over_m) > min(high_m, under_m):
                return None
            heights[outline.number] = between(max(low_m, over_m), min(high_m, under_m))
        if not moves_ground:
            return Draw(heights)
        errors = {outline.number: between(-1, 1) for outline in self._raised}
        angle = self.random.uniform(0, 2 * math.pi)
        shift_m = between(0, DATUM_ERROR_M) if self.scene.site.get("datum") == "NAD27" else 0.0
        shift = shift_m * math.sin(angle), shift_m * math.cos(angle)
        return Draw(heights, errors, between(-1, 1), self.random.random() < 0.5, shift)

    @property
    def _raised(self):
        return self.scene.of_kind("building", "platform", "bridge")

    def _plane_m(self, xy):
        return oracle.flat(xy) + (xy @ self.scene.terrain.slope if self.scene.terrain else 0)

    def _error_m(self, xy, part, draw):
        """How far the ground is from where it seems, by the table in docs/terrain.md."""
        terrain, feet = self.scene.terrain, np.array([beam.foot for beam in self.beams])
        if terrain is None or terrain.kind == "fine":
            return np.zeros(len(xy))
        away_m = np.linalg.norm(xy[:, None] - feet, axis=2).min(axis=1)
        if terrain.kind == "wide cells":
            return part * 0.03 * CELLS_M[terrain.kind] * (away_m > 30)
        if terrain.kind == "may hold trees":
            return part * np.clip(0.3 * (away_m - CELLS_M[terrain.kind]), 0, 25)
        # In feet, all that lies outside the antennas' own span of heights comes closer to it.
        plane_m, feet_m = xy @ terrain.slope, feet @ terrain.slope
        return draw.is_in_feet * 0.69 * (np.clip(plane_m, feet_m.min(), feet_m.max()) - plane_m)

    def ground_m(self, xy, draw):
        return self._plane_m(xy) + self._error_m(xy, draw.open_ground_error, draw)

    def _carriers(self):
        """The numbers of all that an antenna stands on, or on top of."""
        numbers = {antenna.get("on") for antenna in self.scene.antennas} - {None}
        return numbers | {self.scene.outline(number).on for number in numbers}

    def top_m(self, outline, draw):
        """The roof or the floor, in the site's frame. None if it has no height in this draw."""
        height_m = draw.heights[outline.number]
        if height_m is None:
            return None
        if outline.on:
            return self.top_m(self.scene.outline(outline.on), draw) + height_m
        centre = shapely.get_coordinates(outline.shape.centroid)
        # What carries a dish is the datum of its errors, and buildings that overlap share their ground.
        is_fixed = outline.number in self._carriers() or (outline.overlaps and outline.kind == "building")
        error_m = 0 if is_fixed else self._error_m(centre, draw.ground_errors.get(outline.number, 0), draw)[0]
        return self._plane_m(centre)[0] + error_m + height_m

    def centre_m(self, beam, draw):
        on = beam.antenna.get("on")
        base_m = self.top_m(self.scene.outline(on), draw) if on else self._plane_m(beam.foot[None])[0]
        return np.array([*beam.foot, base_m + beam.height_m])

    # The exposure

    def share(self, points, draw, gains=1.0, is_indoors=False):
        """Of the limit, with each antenna at its worst frequency. Indoors, no feed can be reached.

        It is the total where one of the station's antennas gives over 5%, and elsewhere only the station's part.
        """
        groups, own_groups = {}, {}
        for index, beam in enumerate(self.beams):
            offsets, group = points - self.centre_m(beam, draw), beam.antenna.get("exclusive") or index
            radios = [replace(radio, radome=True) for radio in beam.radios] if is_indoors else beam.radios
            shares = [gains * radio.share(offsets) for radio in radios]
            groups.setdefault(group, []).extend(shares)
            if not beam.antenna.get("third_party"):
                own_groups.setdefault(group, []).extend(shares)
        total = self.ambient + sum(np.max(shares, axis=0) for shares in groups.values())
        own = np.array([np.zeros(len(points)), *(np.max(shares, axis=0) for shares in own_groups.values())])
        return np.where(own.max(axis=0) > 0.0501, total, own.sum(axis=0))

    def shape_of(self, outline, draw):
        return shapely.transform(outline.shape, lambda xy: xy + (draw.shift if outline.is_in_a_file else 0))

    def points(self, draw):
        """In the beams, and along the edges of roofs and fences, where a beam first touches a person."""
        parts = [beam.points + self.centre_m(beam, draw) for beam in self.beams]
        for outline in self.scene.outlines:
            shape = self.shape_of(outline, draw).buffer(0.01 if outline.kind == "fence" else -0.01)
            xy = shapely.get_coordinates(shapely.segmentize(shape, max(0.4, shape.length / 200)))
            if outline.kind == "fence" and not outline.on:
                floor_m = self.ground_m(xy, draw)
            else:
                floor_m = self.top_m(self.scene.outline(outline.on) if outline.kind == "fence" else outline, draw)
            for above_m in (0.001, self.scene.body_m - 0.001) if floor_m is not None else ():
                parts.append(np.column_stack([xy, np.broadcast_to(floor_m + above_m, len(xy))]))
        return np.vstack(parts)

    def gains(self, points, draw, access):
        """For each point: whether someone with that access can be there in the open, and what reaches them indoors."""
        scene, (x, y, z) = self.scene, points.T
        inside = {own.number: shapely.contains_xy(self.shape_of(own, draw), x, y) for own in scene.outlines}
        tops_m = {outline.number: self.top_m(outline, draw) for outline in self._raised}
        ground_m, nowhere = self.ground_m(points[:, :2], draw), np.zeros(len(points), bool)

        def within(outlines):
            return np.any([nowhere, *(inside[outline.number] for outline in outlines)], axis=0)

        def standing(on, floor_m, own_access):
            fences = [fence for fence in scene.of_kind("fence") if fence.on == on]
            is_locked = within(fence for fence in fences if fence.keys.get("access") == "none")
            if access == "public":
                has_access = (own_access == "public") & ~within(fences)
            else:
                has_access = (own_access != "none") & ((own_access == "controlled") | within(fences)) & ~is_locked
            return has_access & (z >= floor_m) & (z <= floor_m + scene.body_m)

        solids = [outline for outline in scene.of_kind("building") if not outline.keys.get("lattice")]
        in_the_open, gains = standing(None, ground_m, "public") & ~within(solids), np.zeros(len(points))
        for outline in self._raised:
            top_m, keys, there = tops_m[outline.number], outline.keys, inside[outline.number]
            if keys.get("lattice"):
                climbing = there & (z >= ground_m) & (z <= (ground_m if top_m is None else top_m) + scene.body_m)
                in_the_open |= climbing & (keys.get("access", "public") == access)
                continue
            if outline.kind == "building":
                if top_m is not None:
                    others = [own for own in solids if draw.heights[own.number] != draw.heights[outline.number]]
                    there = there & ~within(own for own in others if (tops_m[own.number] or 0) > top_m + 0.005)
                indoors = there & (z >= ground_m) & (z <= (ground_m + 2 if top_m is None else top_m))
                gain = (keys.get("access", "public") == access) * 10 ** (-keys.get("attenuation", 0) / 10)
                gains = np.maximum(gains, indoors * gain)
            if outline.kind == "bridge" and outline.height is None:
                there = there & ~within(own for own in scene.of_kind("platform") if not own.on)
            if top_m is not None:
                in_the_open |= there & standing(outline.number, top_m, self._top_access(outline))
        return in_the_open, gains

    def _top_access(self, outline):
        """A platform with no access of its own has that of the roof on which it wholly lies."""
        if outline.kind == "building":
            return outline.keys.get("access" if outline.keys.get("lattice") else "roof_access", "public")
        under = self.scene.outline(outline.on) if outline.on else None
        lies_on_it = under and under.shape.buffer(0.02).covers(outline.shape)
        return outline.keys.get("access", self._top_access(under) if lies_on_it else "public")

    def exposed(self, draw, access="public"):
        """The points at which someone with that access is over the limit."""
        points = self.points(draw)
        in_the_open, gains = self.gains(points, draw, access)
        is_over = np.zeros(len(points), bool)
        for at, own_gains, is_indoors in ((in_the_open, 1.0, False), (gains > 0, gains[gains > 0], True)):
            if at.any():
                is_over[at] |= self.share(points[at], draw, own_gains, is_indoors) > 1.002
        return points[is_over]

    def over_the_limit(self, draw):
        """Points in the open air, whoever may be there."""
        points = self.points(draw)
        return points[self.share(points, draw) > 1.002]
