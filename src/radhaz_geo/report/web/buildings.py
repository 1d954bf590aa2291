"""Buildings on a web map: darker the taller they are, with the height written on those that matter."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.report.figures.scene import Item
from radhaz_geo.review.exposure.wording import height_in_words
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.buildings import Building

# The first shade is for buildings up to 4 m tall, and each of the others for 1.45 times the height of the one before.
SHADES = (
    *("#e0e4e9", "#d6dbe1", "#ccd2da", "#c2c9d3", "#b8c0cb", "#aeb7c4"),
    *("#a4aebd", "#9aa5b5", "#909cae", "#8693a7", "#7c8a9f", "#728198"),
)
_FIRST_SHADE_M, _SHADE_RATIO = 4.0, 1.45
# A site with no more buildings than this has the height on every one.
_FEW_BUILDINGS, _MOST_LABELS = 14, 40
_NAME_LETTERS = 18


class HeightLabel(NamedTuple):
    """`shape` is the part of the building that is seen from above."""

    text: str
    shape: shapely.Geometry


def shaded(drawn: Iterable[tuple[Building, Item]]) -> list[Item]:
    """Return the items from the lowest to the tallest, so that each tier of a roof is drawn over the one below it."""
    items = []
    for building, item in sorted(drawn, key=lambda pair: (pair[1].key != "building", pair[0].height_m or 0.0)):
        if item.key == "building" and building.height_m:
            step = math.ceil(math.log(max(building.height_m / _FIRST_SHADE_M, 1), _SHADE_RATIO))
            item = item._replace(pen=item.pen._replace(fill=SHADES[min(step, len(SHADES) - 1)], opacity=1.0))
        items.append(item)
    return items


def height_labels(assessment: Assessment) -> list[HeightLabel]:
    """Return a label for each structure that a finding is about, that carries an antenna or that is under a beam.

    A building in parts is labelled on the tallest of those. Under an antenna, every tier has its height.
    """
    site, buildings = assessment.site, assessment.site.buildings
    hosts = dict.fromkeys(antenna.host for antenna in site.antennas if antenna.host is not None)
    tiers = [index for host in hosts for index in buildings.parts_with(host)]
    chosen = [*tiers, *assessment.deciding, *assessment.exposed_from_m]
    chosen += [zone.place.building.identity for zone in assessment.local_zones if zone.place.building]
    chosen += range(len(buildings)) if len(buildings) <= _FEW_BUILDINGS else []
    parts_by_name = defaultdict(list)
    # In a batch, a zone may lie in a neighbour's building.
    for building in (buildings[index] for index in dict.fromkeys(chosen) if index < len(buildings)):
        parts_by_name[building.name].append(building)
    labels = []
    for name, parts in list(parts_by_name.items())[:_MOST_LABELS]:
        tallest, *lower = sorted(parts, key=lambda part: -(part.height_m or 0.0))
        short_name = name if len(name) <= _NAME_LETTERS else f"{name[:_NAME_LETTERS].rstrip()}…"
        prefix = "" if name in site.made_up_names else f"{short_name}, "
        labels.append(HeightLabel(prefix + _height(tallest), tallest.footprint))
        covered = tallest.footprint
        for part in (part for part in lower if part.identity in tiers or part.identity in assessment.deciding):
            if not (seen := part.footprint - covered).is_empty:
                labels.append(HeightLabel(_height(part), seen))
            covered |= part.footprint
    return labels


def _height(building: Building) -> str:
    with phrases.in_main_unit():
        return height_in_words(building) if building.height_m else "height unknown"
