"""What a plan or a map should show."""

import numpy as np
import shapely

from radhaz_geo.review.verdict.assessment import Assessment

Box = tuple[float, float, float, float]
_NEAR_M = 30.0
MOST_DECIDING = 5


def _bounds(shapes: list[shapely.Geometry]) -> Box:
    west, south, east, north = shapely.total_bounds(shapes).tolist()
    return west, south, east, north


def _station(assessment: Assessment) -> list[shapely.Geometry]:
    site = assessment.site
    dishes = [a.foot.buffer(max(a.transmitter.radio.size_m, 2)) for a in site.antennas]
    return dishes + [
        fence.enclosure for fence in site.fences if shapely.dwithin(fence.enclosure, dishes, _NEAR_M).any()
    ]


def close_box(assessment: Assessment, more: list[shapely.Geometry]) -> Box:
    """The antennas, their fences, and the zones and `more` that are beside them."""
    station = _station(assessment)
    core = shapely.box(*_bounds(station))
    shapes = np.array(
        [*(spot.shape for zone in assessment.local_zones for spot in zone.spots), *more, core], dtype=object
    )
    return _bounds([*station, *shapes[shapely.dwithin(shapes, core, _NEAR_M)]])


def failing_box(assessment: Assessment, close: Box) -> Box:
    """The close box, and each place that exceeds or, if none does, the first buildings that keep it from passing."""
    shapes = [own.shape for own in assessment.findings if own.severity == "exceeds"]
    if not shapes:
        unsure = [own.shape for own in assessment.findings if own.severity == "unverified" and own.building]
        shapes = unsure[:MOST_DECIDING]
    return _bounds([shapely.box(*close), *shapes])


def zones_box(assessment: Assessment, more: list[shapely.Geometry]) -> Box:
    """The station, every zone that people can get to, and the first buildings whose heights decide the verdict."""
    zones = [zone.shape for zone in assessment.local_zones if zone.place.access != "none"]
    deciding = list(assessment.deciding.values())[:MOST_DECIDING]
    footprints = assessment.site.footprints[[own.building for own in deciding]]
    reached = [own.reached.point for own in deciding if own.reached]
    return _bounds([*_station(assessment), *zones, *footprints, *reached, *more])


def wide_box(assessment: Assessment) -> Box:
    beams = [airspace.shape for airspace in assessment.airspace]
    return zones_box(assessment, beams)


def padded(box: Box) -> Box:
    """A square with room around, as much as a window that shows the box is likely to take in."""
    half_m = max(box[2] - box[0], box[3] - box[1], 100.0)
    x_m, y_m = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return x_m - half_m, y_m - half_m, x_m + half_m, y_m + half_m
