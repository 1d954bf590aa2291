"""The bounds over boxes against the field's own values at points in them."""

import numpy as np
import pytest
from kit import write_site

from radhaz_geo import load_site
from radhaz_geo.rf.cuboids import Cuboids
from radhaz_geo.rf.field import Field
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.zones.repeats import WithoutRepeats

NO_ANGLES = {"azimuth": None, "elevation": None}
NO_DISH = dict.fromkeys(("diameter", "efficiency", "feed_diameter"))
KINDS = [
    {},
    {"azimuth": [0, 360], "elevation": [25, 90], "sidelobes": "25.209"},
    NO_ANGLES | {"arc": ["170W", "60W"]},
    NO_DISH | {"type": "panel", "width": 0.8, "height": 0.5, "gain": 38},
    NO_DISH | NO_ANGLES | {"type": "omni", "length": 1, "gain": 5, "frequency": "437 MHz"},
]
COUNT = 1500


def random_field(folder, random, method):
    """Level, downward and upright pointings too."""
    antennas = [kind | {"offset": [6 * number, 0]} for number, kind in enumerate(KINDS)]
    sources = [antenna.source for antenna in load_site(write_site(folder, antennas, site={"method": method})).antennas]
    for low_deg in (0, random.uniform(-20, 0), random.uniform(0, 80), 90):
        window = Window(random.uniform(0, 360), random.choice([0, 40, 360]), low_deg, random.choice([low_deg, 90]))
        sources.append(sources[0]._replace(pointing=Pointing((window,))))
    return Field([sources[index] for index in random.permutation(len(sources))[: random.choice([1, 2, 9])]])


def random_boxes(random):
    scale_m = 10 ** random.uniform(0, 2.5, COUNT)
    x_m, y_m, bottom_m = random.normal(0, 1, (3, COUNT)) * scale_m * [[1], [1], [0.3]]
    half_m, height_m = 10 ** random.uniform(-3, 0, (2, COUNT)) * scale_m
    slack_m = random.choice([0, 0.01, 0.5], (2, COUNT))
    boxes = Cuboids.upright(x_m, y_m, half_m, np.array([bottom_m, bottom_m + height_m]))
    return boxes._replace(slack_m=slack_m, at_centre=random.random(COUNT) < 0.5)


@pytest.mark.parametrize("seed", range(12))
def test_bounds_hold_at_every_point(tmp_path, seed):
    random = np.random.default_rng(seed)
    field, boxes = random_field(tmp_path, random, ("oet65", "diffraction")[seed % 2]), random_boxes(random)
    source = random.integers(0, len(field), COUNT)
    bounds = field.bounds(source, boxes)

    def values(east, north, z_m):
        x_m, y_m = boxes.x_m + east * boxes.half_width_m, boxes.y_m + north * boxes.half_width_m
        return field.values(source, np.column_stack([x_m, y_m, z_m]))

    def in_order(low, high):
        return (low <= high * (1 + 1e-6)).all()

    for _ in range(25):
        # Half of the coordinates are on a side, where the extremes mostly are.
        east, north, up, moved = random.uniform(-2, 2, (4, COUNT)).clip(-1, 1)
        inside = values(east, north, boxes.faces_m.mean(axis=0) + up * np.ptp(boxes.faces_m, axis=0) / 2)
        assert in_order(bounds.least, inside) and in_order(inside, bounds.most)
        for face, z_m in enumerate(boxes.faces_m):
            assert in_order(values(east, north, z_m), bounds.most_on_faces[face])
            there = values(east * ~boxes.at_centre, north * ~boxes.at_centre, z_m + moved * boxes.slack_m[face])
            assert in_order(bounds.least_on_faces[face], there)


def test_wide_ground_just_under_a_level_beam_is_cleared_at_once(tmp_path):
    field = load_site(write_site(tmp_path, [{"azimuth": 33, "elevation": 0, "mount_height": 4.401}])).field
    ground = Cuboids.upright(np.array([50.0]), np.array([50.0]), np.array([12.0]), np.array([[0.0], [2.0]]))
    assert field.bounds(np.zeros(1, int), ground).most < 1


@pytest.mark.parametrize("seed", range(3))
def test_repeated_questions_get_the_same_answers(tmp_path, seed):
    random = np.random.default_rng(seed)
    field, boxes = random_field(tmp_path, random, "oet65"), random_boxes(random).take(random.integers(0, 40, COUNT))
    boxes = boxes._replace(at_centre=random.random(COUNT) < 0.5, room=random.integers(-1, 1, COUNT))
    source = random.integers(0, len(field), COUNT)
    for once, plain in zip(WithoutRepeats(field).bounds(source, boxes), field.bounds(source, boxes), strict=True):
        np.testing.assert_allclose(once, plain, rtol=1e-12)
