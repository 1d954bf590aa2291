"""The written polygons against brute force, from both sides."""

import math

import numpy as np
import oracle
import pytest
import shapely
from kit import area_of, box, local_crs, mapped, read_features, write_raster, write_site
from pyproj import Transformer
from shapely import affinity
from zones_kit import random_dish

pytestmark = pytest.mark.slow

LEVELS = {"public": 1, "occupational": 5, "occupational-x10": 50}
# Offsets within the allowance, in units of it.
NEARBY = np.array(
    [(r * math.cos(a), r * math.sin(a)) for r in (0.5, 1) for a in np.arange(24) * math.pi / 12] + [(0, 0)]
)


TYPES = ("dish", "offset-dish", "radome", "ellipse", "panel", "yagi", "aimed helix", "omni")


def random_antenna(random, folder, method, type_, kind, offset=(0, 0)):
    keys, dish = random_dish(random, kind, offset)
    dish.method, size = method, dish.diameter
    if type_ in ("yagi", "aimed helix", "omni"):
        mhz, watts, gain = random.choice([146, 437, 2200]), random.uniform(5, 60), random.uniform(2, 16)
        dish = oracle.Wire(size, mhz, watts, gain, dish.centre, dish.directions, dish.ranges)
        keys |= dict.fromkeys(("diameter", "efficiency", "feed_diameter"))
        keys |= {"type": type_.split()[-1], "length": size, "frequency": f"{mhz} MHz", "power": watts, "gain": gain}
        if type_ == "aimed helix":
            dish.pattern = ([0, 15, 40, 90, 180], gain - np.array([0, 2, 11, 15, 18]))
            keys["sidelobes"] = f"helix{offset[0]:g}.csv"
            rows = "".join(f"{angle},{dbi}\n" for angle, dbi in zip(*dish.pattern, strict=True))
            (folder / keys["sidelobes"]).write_text("Angle,Gain (dBi)\n" + rows)
        elif type_ == "omni":
            keys |= dict.fromkeys(("azimuth", "elevation", "arc", "min_elevation"))
    elif type_ in ("ellipse", "panel"):
        dish.short_side = size / random.uniform(1.2, 3)
        keys |= {"diameter": None, "width": size, "height": dish.short_side, "shape": "ellipse"}
        if type_ == "panel":
            dish.kind, dish.rectangle, dish.scan = "panel", True, random.choice([30, 70]) if dish.mhz > 900 else 0
            keys |= {"type": "panel", "shape": None, "feed_diameter": None, "max_scan": float(dish.scan)}
    elif type_ == "radome":
        dish.radome = keys["radome"] = True
    else:
        dish.kind = keys["type"] = type_
    return keys, dish


def check(zone, dishes, level, region, floor, ceiling, random, steps=41, samples=500):
    """`floor` and `ceiling` give the heights examined at points."""
    near = shapely.MultiPoint([dish.centre[:2] for dish in dishes])
    west, south, east, north = (
        (zone | near.buffer(8)).intersection(region).bounds if zone.is_empty else zone.buffer(3).bounds
    )
    spots = random.uniform((west, south), (east, north), (samples, 2)) if np.isfinite(west) else np.zeros((0, 2))
    edge = np.zeros((0, 2))
    if not zone.is_empty:
        edge = shapely.get_coordinates(
            shapely.line_interpolate_point(zone.boundary, random.random(samples), normalized=True)
        )
        spots = np.vstack([spots, edge + random.normal(0, 0.01, edge.shape)])
    spots = spots[shapely.contains_xy(region.buffer(-0.002), *spots.T) & ~shapely.intersects_xy(zone, *spots.T)]
    if len(spots):
        missed = oracle.highest(dishes, spots, floor(spots), ceiling(spots), steps) >= level
        assert not missed.any(), f"too small at {spots[missed][0]}"
    inside = random.uniform(zone.bounds[:2], zone.bounds[2:], (30, 2)) if len(edge) else edge
    for spot in np.vstack([edge[:14], inside[shapely.contains_xy(zone, *inside.T)][:6]]):
        scale = max(1, near.distance(shapely.Point(spot)) / 100)
        around = spot + 0.1 * scale * NEARBY
        reached = (
            oracle.highest(dishes, around, floor(around) - 0.03 * scale, ceiling(around) + 0.03 * scale, n).max()
            >= level
            for n in (3, steps, 12 * steps)
        )
        assert any(reached), f"too large at {spot}"


@pytest.mark.parametrize("seed", range(12))
def test_zones_on_ground_roofs_and_interiors(tmp_path, seed):
    random = np.random.default_rng(seed)
    kind = ("fixed", "fixed", "ranges", "arc")[seed % 4]
    made = [random_dish(random, kind if n == 0 else "fixed", (n * 4.0, n * -3.0)) for n in range(1 + seed % 3)]
    check_every_surface(tmp_path, random, kind, made)


@pytest.mark.parametrize("method", ["oet65", "diffraction"])
@pytest.mark.parametrize("seed", range(len(TYPES)), ids=TYPES)
def test_zones_of_each_method_and_type(tmp_path, method, seed):
    random = np.random.default_rng([seed, len(method)])
    kind = ("fixed", "ranges", "fixed", "arc")[(seed + len(method) // 4) % 4]
    check_every_surface(tmp_path, random, kind, [random_antenna(random, tmp_path, method, TYPES[seed], kind)], method)


@pytest.mark.parametrize("seed", range(4))
def test_zones_of_mixed_types_of_which_some_are_exclusive(tmp_path, seed):
    random, method = np.random.default_rng(400 + seed), ("oet65", "diffraction")[seed % 2]
    types = ("dish", "panel", "yagi", "omni", "offset-dish")
    made = [random_antenna(random, tmp_path, method, t, "fixed", (n * 3.0, n % 2 * 2.0)) for n, t in enumerate(types)]
    for (keys, dish), label in zip(made, ("a", "b", "b", None, "a") if seed < 2 else "aabba", strict=True):
        keys["exclusive"] = dish.exclusive = label
    check_every_surface(tmp_path, random, "fixed", made, method)


@pytest.mark.parametrize("seed", range(8))
def test_zones_with_no_transmit_sectors_and_under_the_horizon(tmp_path, seed):
    random, method = np.random.default_rng(700 + seed), ("oet65", "diffraction")[seed // 4]
    kind = "arc" if seed % 4 == 3 else "ranges"
    keys, dish = random_antenna(random, tmp_path, method, "dish", kind)
    keys["power"] = dish.watts = dish.diameter**2 * 60
    if kind == "arc":
        first_deg, low_deg = np.degrees(np.arctan2(*dish.directions[0, :2])) % 360 - 70, 8
    else:
        first_deg, span_deg, low_deg = dish.ranges[0], (120, 360, 250)[seed % 4], (-20, 3, -90)[seed % 4]
        dish.ranges = (first_deg, span_deg, low_deg, 60)
        keys |= {"azimuth": [first_deg, (first_deg + span_deg) % 360] if span_deg < 360 else [0, 360]}
        keys["elevation"] = [low_deg, 60]
    starts_deg = (first_deg + np.array([25, 40, 85]) + random.uniform(0, 5, 3)) % 360
    dish.barred = tuple(zip(starts_deg.tolist(), (30, 22, 12), (max(low_deg, -10) + 14, 42, 999), strict=True))
    keys["no_transmit"] = [
        f"{start} to {(start + span) % 360}" + (f" below {below}" if below < 90 else "")
        for start, span, below in dish.barred
    ]
    check_every_surface(tmp_path, random, kind, [(keys, dish)], method)


def check_every_surface(tmp_path, random, kind, made, method="oet65"):
    keys, dishes = zip(*made, strict=True)
    first = dishes[0]
    aim = first.directions[0] if kind != "ranges" else oracle.unit(first.ranges[0] + 10, first.ranges[2])
    if first.barred:
        aim = oracle.unit(first.barred[0][0] + 15, max(first.barred[0][2], 5))
    x, y, z = first.centre + aim * random.uniform(25, 45)
    footprint = affinity.rotate(shapely.box(x - 6, y - 4, x + 6, y + 4), random.uniform(0, 90))
    building = {"offsets": shapely.get_coordinates(footprint).tolist(), "height": z}
    out = (
        mapped(write_site(tmp_path, keys, [building], [{"offsets": box(-3, -4, 5, 3)}], {"method": method}))
        / "zones.geojson"
    )
    roof = z + oracle.flat(np.array([[x, y]]))[0]
    surfaces = {
        "ground": (shapely.box(-9e3, -9e3, 9e3, 9e3) - footprint, oracle.flat, lambda xy: oracle.flat(xy) + 2),
        "roof": (footprint, lambda _: roof, lambda _: roof + 2),
        "interior": (footprint, oracle.flat, lambda _: roof),
    }
    assert read_features(out, kind="zone", surface="roof") or first.share(np.array([[x, y, z]]))[0] < 1
    for name, level in LEVELS.items():
        for surface, (region, floor, ceiling) in surfaces.items():
            zone = area_of(out, kind="zone", limit=name, surface=surface).buffer(0.001).buffer(-0.001)
            check(
                zone,
                dishes,
                level,
                region,
                floor,
                ceiling,
                random,
                121 if surface == "interior" else 41,
                250 if kind == "fixed" else 80,
            )


@pytest.mark.parametrize("seed", range(6))
def test_zones_on_a_platform_and_under_it(tmp_path, seed):
    random = np.random.default_rng(500 + seed)
    kind, method = ("fixed", "ranges", "arc")[seed % 3], ("oet65", "diffraction")[seed % 2]
    keys, dish = random_antenna(random, tmp_path, method, "dish", kind)
    keys["power"] = dish.watts = keys["diameter"] ** 2 * 60
    aim = dish.directions[0] if kind != "ranges" else oracle.unit(dish.ranges[0] + 10, dish.ranges[2])
    x, y, z = dish.centre + aim * keys["diameter"] * random.uniform(2, 4)
    deck = affinity.rotate(shapely.box(x - 14, y - 9, x + 14, y + 9), random.uniform(0, 90))
    platform = {"offsets": shapely.get_coordinates(deck).tolist(), "height": z}
    out = mapped(write_site(tmp_path, [keys], site={"method": method}, platforms=[platform])) / "zones.geojson"
    floor = z + oracle.flat(np.array([[x, y]]))[0]
    assert read_features(out, kind="zone", surface="platform")
    surfaces = {
        "ground": (shapely.box(-9e3, -9e3, 9e3, 9e3), oracle.flat, lambda xy: oracle.flat(xy) + 2),
        "platform": (deck, lambda _: floor, lambda _: floor + 2),
    }
    for name, level in LEVELS.items():
        for surface, (region, bottom, top) in surfaces.items():
            zone = area_of(out, kind="zone", limit=name, surface=surface).buffer(0.001).buffer(-0.001)
            check(zone, [dish], level, region, bottom, top, random, samples=120)


@pytest.mark.parametrize("seed", range(3))
def test_zones_on_rough_terrain_in_another_projection(tmp_path, seed):
    random = np.random.default_rng(seed)
    to_utm = Transformer.from_crs(local_crs(), "EPSG:32614", always_xy=True)
    west, north = np.add(to_utm.transform(0, 0), (-601.3, 598.9))
    east_m, north_m = np.meshgrid(*[np.linspace(-600, 600, 400)] * 2)
    heights = (
        500 + np.minimum(np.hypot(east_m, north_m), 150) ** 2 / 700 + random.normal(0, 0.4, east_m.shape)
    ).astype("float32")
    write_raster(tmp_path / "dem.tif", heights, west, north, 3, "EPSG:32614")

    def raw(xy):
        x, y = np.array(to_utm.transform(*xy.T.tolist()))
        column, row = (x - west) / 3 - 0.5, (north - y) / 3 - 0.5
        c, r = column.astype(int), row.astype(int)
        u, v = column - c, row - r
        return (1 - v) * ((1 - u) * heights[r, c] + u * heights[r, c + 1]) + v * (
            (1 - u) * heights[r + 1, c] + u * heights[r + 1, c + 1]
        )

    def ground(xy):
        return raw(xy) - raw(np.zeros((2, 2)))[0] + oracle.flat(xy)

    azimuth = random.uniform(0, 360)
    keys = {"gain": None, "efficiency": 0.6, "azimuth": azimuth, "elevation": 7}
    dish = oracle.Dish(2.4, 14250, 100, 0.6, (0, 0, 2.7), oracle.unit([azimuth], 7))
    out = mapped(write_site(tmp_path, [keys], terrain={"file": "dem.tif", "unit": "m"})) / "zones.geojson"
    zone = area_of(out, kind="zone", limit="public")
    assert max(part.distance(shapely.Point(0, 0)) for part in shapely.get_parts(zone)) > 50  # the hillside
    check(zone, [dish], 1, shapely.box(-500, -500, 500, 500), ground, lambda xy: ground(xy) + 2, random, samples=4000)


@pytest.mark.parametrize(
    ("seed", "method", "type_"),
    [
        *((seed, "oet65", "dish") for seed in range(9)),
        *((seed, "diffraction", type_) for seed, type_ in enumerate(("dish", "dish", *TYPES))),
        (0, "oet65", "panel"),
    ],
)
def test_airspace(tmp_path, seed, method, type_):
    random = np.random.default_rng(100 + seed)
    keys, dish = random_antenna(random, tmp_path, method, type_, ("fixed", "ranges", "arc")[seed % 3])
    out = mapped(write_site(tmp_path, [keys], site={"method": method})) / "zones.geojson"
    for name in ("public", "occupational"):
        plan = area_of(out, kind="airspace", limit=name)
        edge = shapely.get_coordinates(shapely.line_interpolate_point(plan.boundary, random.random(8), normalized=True))

        def reached(spot, name=name):
            # Heights by angle, which keeps a thin, distant beam in the sample.
            z = np.concatenate(
                [np.hypot(*spot) * np.tan(np.radians(np.linspace(-10, 89.5, 1500))), np.linspace(-9, 40, 500)]
            )
            points = np.column_stack([np.tile(spot, (len(z), 1)), z + dish.centre[2]])
            shares = dish.share(points)
            best = points[shares.argmax()] + np.outer(np.linspace(-0.002, 0.002, 60) * np.hypot(*spot), [0, 0, 1])
            return max(shares.max(), dish.share(best).max()) >= LEVELS[name]

        for spot in edge:
            around = spot + 0.1 * max(1, np.hypot(*spot) / 100) * NEARBY[24:48]
            around = around[np.argsort(shapely.distance(shapely.points(around), plan.buffer(-0.2)))]
            assert any(map(reached, around[shapely.contains_xy(plan, *around.T)])), f"too large at {spot}"
            outside = spot + 0.03 * (around[-1] - spot)
            assert plan.intersects(shapely.Point(outside)) or not reached(outside), f"too small at {spot}"


def test_a_thin_beam_strikes_a_tower_two_kilometres_off(tmp_path):
    keys = {
        "diameter": 1.0,
        "frequency": "90 GHz",
        "power": 1500,
        "gain": None,
        "efficiency": 0.6,
        "azimuth": 33.3,
        "elevation": 4,
    }
    dish = oracle.Dish(1.0, 90000, 1500, 0.6, (0, 0, 2.7), oracle.unit([33.3], 4))
    x, y = 2000 * oracle.unit(33.3, 0)[:2]
    tower = {"name": "Tower", "offsets": box(x - 20, y - 20, x + 20, y + 20), "height": 200}
    [(zone, properties)] = read_features(
        mapped(write_site(tmp_path, [keys], [tower])) / "zones.geojson", surface="interior"
    )
    # The axis is 2.7 + 2000·tan 4° up, over ground that has fallen 0.24 m; the cone's radius is 11.1 m.
    assert properties["from_height_m"] == pytest.approx(142.79 - 11.1 - 1.7, abs=1.0)
    assert properties["to_height_m"] == pytest.approx(142.79 + 11.1 + 2.0, abs=1.0)
    footprint = shapely.Polygon(tower["offsets"])
    check(zone, [dish], 1, footprint, lambda _: 125, lambda _: 160, np.random.default_rng(0), 141)


def test_a_beam_two_metres_wide_at_two_kilometres(tmp_path):
    keys = {
        "diameter": 4,
        "frequency": "70 GHz",
        "power": 150,
        "gain": None,
        "efficiency": 0.6,
        "azimuth": 0,
        "elevation": 3,
    }
    mast = {"offsets": box(3.5, 2000, 5.5, 2002), "height": 150}  # the beam's edge clips half a metre of it
    zone = area_of(mapped(write_site(tmp_path, [keys], [mast])) / "zones.geojson", surface="interior")
    assert zone.contains(shapely.box(3.51, 2000.01, 3.99, 2001.99))


def test_a_zone_only_where_two_beams_cross(tmp_path):
    shared = {"power": 13, "gain": None, "efficiency": 0.6, "elevation": 10}  # 0.69 of the limit each
    antennas = [shared | {"azimuth": 45, "offset": [-30, 0]}, shared | {"azimuth": 315, "offset": [30, 0]}]
    tower = {"offsets": box(-12, 18, 12, 42), "height": 30}
    out = mapped(write_site(tmp_path, antennas, [tower])) / "zones.geojson"
    [(zone, properties)] = read_features(out, surface="interior")
    assert properties["antennas"] == "ES-1, ES-2"
    assert properties["peak_percent"] == pytest.approx(138, abs=2)
    assert zone.area == pytest.approx(4.8**2, rel=0.05)
    dishes = [oracle.Dish(2.4, 14250, 13, 0.6, (x, 0, 2.7), oracle.unit([a], 10)) for x, a in ((-30, 45), (30, 315))]
    check(zone, dishes, 1, shapely.Polygon(tower["offsets"]), lambda _: 5, lambda _: 15, np.random.default_rng(0), 201)


def test_many_weak_antennas_add_up_off_axis(tmp_path):
    """Here the contour is where a sum of smooth terms passes 1, with no beam edge to follow."""
    spots = [(x, y) for x in (-6, 0, 6) for y in (-3, 3)]
    keys = [
        {"power": 3000, "gain": None, "efficiency": 0.6, "elevation": 60, "mount_height": 5, "offset": list(s)}
        for s in spots
    ]
    dishes = [
        oracle.Dish(2.4, 14250, 3000, 0.6, (x, y, 5 + oracle.flat(np.array([[x, y]]))[0]), oracle.unit([0], 60))
        for x, y in spots
    ]
    zone = area_of(mapped(write_site(tmp_path, keys)) / "zones.geojson", kind="zone", limit="public")
    assert zone.area > 100
    check(
        zone,
        dishes,
        1,
        shapely.box(-99, -99, 99, 99),
        oracle.flat,
        lambda xy: oracle.flat(xy) + 2,
        np.random.default_rng(0),
    )


@pytest.mark.parametrize("seed", range(5))
def test_zones_turn_with_azimuth(tmp_path, seed):
    random = np.random.default_rng(200 + seed)
    keys, _ = random_dish(random, "fixed")
    keys["power"] = keys["diameter"] ** 2 * 60
    north, turned = (
        area_of(
            mapped(write_site(tmp_path, [keys | {"azimuth": azimuth}])) / "zones.geojson", kind="zone", limit="public"
        )
        for azimuth in (0, keys["azimuth"])
    )
    expected = affinity.rotate(north, -keys["azimuth"], origin=(0, 0))
    assert turned.area > 0
    assert expected.buffer(0.1).contains(turned) and turned.buffer(0.1).contains(expected)


@pytest.mark.parametrize("seed", range(4))
def test_zones_never_shrink_as_power_rises(tmp_path, seed):
    keys, _ = random_dish(np.random.default_rng(300 + seed), ("fixed", "ranges")[seed % 2])
    before = shapely.Polygon()
    for watts in keys["diameter"] ** 2 * np.array([1, 3.2, 3.4, 30, 900]):
        zone = area_of(
            mapped(write_site(tmp_path, [keys | {"power": watts}])) / "zones.geojson", kind="zone", limit="public"
        )
        assert (before - zone.buffer(0.03)).is_empty  # the outline's smoothing may differ
        before = zone
    assert before.area > 0


def test_airspace_behind_a_sweep_up_to_the_zenith_is_the_beams_width(tmp_path):
    keys = {"diameter": 13, "frequency": 2100, "power": 3000, "gain": None, "efficiency": 0.6, "mount_height": 30}
    out = mapped(write_site(tmp_path, [keys | {"azimuth": [340, 20], "elevation": [12, 90]}])) / "zones.geojson"
    assert 13 <= -area_of(out, kind="airspace", limit="occupational").bounds[1] <= 13.1


class ByCanadasLimit:
    """The oracle's dish, as a share of one tier of Safety Code 6."""

    W_M2 = {"public": {2050: 4.802, 14250: 10}, "occupational": {2050: 29.23, 14250: 50}}  # noqa: RUF012

    def __init__(self, dish, tier):
        self._dish, self._tier = dish, tier

    def __getattr__(self, name):
        return getattr(self._dish, name)

    def share(self, points):
        return self._dish.share(points) * 10 / self.W_M2[self._tier][self._dish.mhz]


@pytest.mark.parametrize("seed", range(3))
def test_two_bands_in_canada(tmp_path, seed):
    random, antennas, dishes = np.random.default_rng(900 + seed), [], []
    for mhz, east in ((2050, 0), (14250, 1.5)):
        watts, elevation = random.uniform(35, 60), random.uniform(5, 12)
        keys = {"diameter": 2.4, "frequency": f"{mhz} MHz", "power": watts, "gain": None, "efficiency": 0.6}
        antennas.append(keys | {"offset": [east, 0], "elevation": elevation, "mount_height": 2, "feed_diameter": 0.3})
        dishes.append(oracle.Dish(2.4, mhz, watts, 0.6, (east, 0, 2), feed=0.3))
        dishes[-1].directions = oracle.unit([0], elevation)
    out = mapped(write_site(tmp_path, antennas, site={"limits": "safety-code-6"})) / "zones.geojson"
    for tier in ("public", "occupational"):
        zone = area_of(out, kind="zone", limit=tier)
        assert zone.area > 10
        scaled = [ByCanadasLimit(dish, tier) for dish in dishes]
        check(
            zone,
            scaled,
            1,
            shapely.box(-999, -999, 999, 999),
            lambda xy: 0 * xy[:, 0],
            lambda xy: 2 + 0 * xy[:, 0],
            random,
        )
