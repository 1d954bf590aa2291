"""How much ground to read: what the beams pass over, and for some commands more."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.rf.limits import CLOSE_SHARE
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.site.model import Antenna, Site, summed_field

# An exhibit needs no position. A fence review reads farther along the beams, and a probe all around.
Purpose = Literal["map", "fence", "probe", "exhibit"]
# A length of beam, and the ground that it needs.
Choice = tuple[float, Geometry]

_BESIDE_BEAM_M = 150.0
_REACH_STEP, _AZIMUTH_STEP_DEG, _FOOT_STEP_M = 1.1, 5.0, 10.0
_ALL_ROUND_STEP = 1.5
_ALL_ROUND = Window(0, 360, 0, 0)


def ground_choices(site: Site, antennas: list[Antenna], radius_m: float, purpose: Purpose) -> list[Choice]:
    """From all that is wanted down to what can't be done without."""
    if not antennas:
        return [(0.0, _under_beams([], 0.0))]
    choices = _by_share(antennas, site.ambient, radius_m, (CLOSE_SHARE, 1.0))
    if purpose == "probe":
        return [(radius_m, shapely.Point(0, 0).buffer(radius_m)), *choices]
    if purpose != "fence":
        return choices
    on_any_slot = [_on_any_slot(site, antenna) for antenna in antennas]
    wider = _by_share(on_any_slot, site.ambient, radius_m, (1e-6, 0.05, 0.2, CLOSE_SHARE, 1.0))
    # The margins turn the beams all the way round, so that ground is read too, if it fits.
    reach_m = summed_field(antennas, site.ambient).reach_m(1.0)
    disc = shapely.Point(0, 0).buffer(reach_m + _BESIDE_BEAM_M)
    return [(own_m, area | disc) for own_m, area in wider] + wider + choices[-1:]


def _by_share(antennas: list[Antenna], ambient: float, radius_m: float, shares: tuple[float, ...]) -> list[Choice]:
    """For each share of the limit, as far as the beams reach it."""
    field, compared_m = summed_field(antennas, ambient), compared_reach_m(antennas, ambient)
    reaches_m = [min(max(field.reach_m(share), compared_m if share < 1 else 0), radius_m) for share in shares]
    return [(reach_m, _under_beams(antennas, reach_m)) for reach_m in reaches_m]


def _on_any_slot(site: Site, antenna: Antenna) -> Antenna:
    """A fence review also asks which other satellites would do."""
    arc, parts = site.arc_of(antenna), antenna.pointing.parts
    return antenna if arc is None or arc in parts else replace(antenna, pointing=Pointing((*parts, arc)))


def compared_reach_m(antennas: list[Antenna], ambient: float) -> float:
    """The bulletin's result is compared with that of diffraction, whose beams can be longer."""
    return summed_field([antenna.by_method("diffraction") for antenna in antennas], ambient).reach_m(1.0)


def _under_beams(antennas: list[Antenna], reach_m: float) -> Geometry:
    """The ground that the beams pass over. Ground that is left out counts as a gap.

    It is rounded outward, so that after most small edits the editor has read it already.
    """
    points_m = [np.zeros((1, 2))]
    reach_m = _REACH_STEP ** math.ceil(math.log(max(reach_m, 1.0), _REACH_STEP))
    for antenna in antennas:
        foot_m = np.round(np.array([antenna.east_m, antenna.north_m]) / _FOOT_STEP_M) * _FOOT_STEP_M
        for window in antenna.pointing.windows if antenna.transmitter.radio.has_aperture else [_ALL_ROUND]:
            first, last = np.array([window.azimuth_deg, window.azimuth_deg + window.span_deg]) / _AZIMUTH_STEP_DEG
            azimuth = np.radians(np.linspace(math.floor(first), math.floor(last) + 1, 49) * _AZIMUTH_STEP_DEG)
            points_m += [foot_m[None], foot_m + reach_m * np.column_stack([np.sin(azimuth), np.cos(azimuth)])]
    return shapely.multipoints(np.vstack(points_m)).convex_hull.buffer(_BESIDE_BEAM_M + _FOOT_STEP_M + 0.03 * reach_m)


def all_round(area: Geometry) -> Geometry:
    """Return a square around the site that holds an area however it is turned. Its size goes in large steps."""
    farthest_m = float(np.hypot(*shapely.get_coordinates(area).T).max())
    half_m = _ALL_ROUND_STEP ** math.ceil(math.log(farthest_m, _ALL_ROUND_STEP))
    return shapely.box(-half_m, -half_m, half_m, half_m)
