import numpy as np
import pytest

from radhaz_geo.rf.envelope import from_pattern, part_25_209


@pytest.mark.parametrize(
    ("ghz", "angle", "gain"),
    [
        (14.25, 10, 7),
        (14.25, 19.2, 0),
        (14.25, 120, 0),
        (29, 5, 14.53),
        (29, 8, 10.9),
        (29, 10, 10),
        (29, 90, 3),
        (6, 90, -10),
    ],
)
def test_part_25_209(ghz, angle, gain):
    assert part_25_209(ghz * 1e9).gain_dbi(angle) == pytest.approx(gain, abs=0.01)


def test_a_makers_envelope_is_raised_so_that_it_never_rises():
    envelope = from_pattern("", [(0, 50), (2, 20), (10, -5), (-100, 4), (180, -12)])
    gains = [envelope.gain_dbi(angle) for angle in np.geomspace(0.01, 180, 400)]
    assert (np.diff(gains) <= 1e-9).all()
    assert [envelope.gain_dbi(a) for a in (1, 10, 100, 140)] == pytest.approx([35, 4, 4, -4], abs=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_an_envelope_is_under_no_side_of_any_cut(seed):
    random = np.random.default_rng(seed)
    cuts = []
    for _ in range(3):
        angles = np.sort([-180, -1, 0, 1, 180, *random.uniform(-180, 180, 30)])
        cuts.append((angles, 20 - np.abs(angles) / 5 - random.uniform(0, 25, len(angles))))
    envelope = from_pattern("", *(zip(*cut, strict=True) for cut in cuts))
    probes = np.linspace(-180, 180, 1441)
    found = np.array([envelope.gain_dbi(abs(angle)) for angle in probes])
    assert min((found - np.interp(probes, *cut)).min() for cut in cuts) > -0.006
