"""The features of zones.geojson and fence.geojson, in site metres. Every export starts from these."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.study import efficiency_and_diameter, tidy
from radhaz_geo.review.exposure.beams import beam_axis
from radhaz_geo.review.exposure.wording import limit_mw_cm2
from radhaz_geo.review.exposure.zones import Zone
from radhaz_geo.review.verdict.assessment import Assessment
from radhaz_geo.site.buildings import Building
from radhaz_geo.site.model import Antenna, Fence, Site

if TYPE_CHECKING:
    from radhaz_geo.review.fencing.review import FenceReview

# Every building is assessed. Beyond this many, the farthest that play no part are not drawn.
MOST_BUILDINGS_DRAWN = 15_000


class Feature(NamedTuple):
    shape: Geometry
    properties: dict[str, Any]


def zone_feature(assessment: Assessment, zone: Zone) -> Feature:
    site, place = assessment.site, zone.place
    properties = {
        "kind": "zone",
        "limit": zone.limit.name,
        "limit_mw_cm2": tidy(limit_mw_cm2(site, zone.limit)),
        "surface": place.kind.name,
        "access": place.access,
        "violation": zone.violation,
        "building": place.building_name,
        "area_m2": phrases.rounded(zone.shape.area, 2, math.ceil),
        "peak_percent": phrases.rounded(100 * zone.peak, 1, math.ceil),
        "antennas": ", ".join(site.all_antennas[index].name for index in zone.antennas),
    }
    if zone.heights_m:
        properties["from_height_m"] = max(phrases.rounded(zone.heights_m[0], 2, math.floor), 0.0)
        properties["to_height_m"] = phrases.rounded(zone.heights_m[1], 2, math.ceil)
    return Feature(zone.shape, properties)


def _others_zone_feature(assessment: Assessment, zone: Zone) -> Feature:
    """It has a kind of its own, so that a program which reads the zones finds only those of the station."""
    shape, properties = zone_feature(assessment, zone)
    return Feature(shape, properties | {"kind": "other_source_zone", "violation": False})


def height_fields(building: Building) -> dict[str, float | None]:
    return {
        "height_m": building.height_m and round(building.height_m, 4),
        "height_low_m": round(building.low_m, 4),
        "height_high_m": round(building.high_m, 4),
    }


def nearest_buildings(site: Site) -> list[int]:
    if len(site.buildings) <= MOST_BUILDINGS_DRAWN:
        return list(range(len(site.buildings)))
    return np.argsort(np.hypot(*site.buildings.bounds_m[:, :2].T), kind="stable")[:MOST_BUILDINGS_DRAWN].tolist()


def drawn_buildings(assessment: Assessment) -> list[int]:
    site = assessment.site
    chosen = {zone.place.building.identity for zone in assessment.local_zones if zone.place.building}
    # In a batch, a zone may lie in a neighbour's building.
    chosen = {identity for identity in chosen if identity < len(site.buildings)}
    return sorted(chosen | set(assessment.exposed_from_m) | set(assessment.deciding) | set(nearest_buildings(site)))


def _antenna_features(antenna: Antenna) -> list[Feature]:
    transmitter, radio, foot = antenna.transmitter, antenna.transmitter.radio, (antenna.east_m, antenna.north_m)
    azimuth_deg, elevation_deg = [round(angle, 4) for angle in antenna.pointing.fixed or ()] or (None, None)
    aim = {
        "pointing": antenna.pointing.describe(with_widths=False),
        "azimuth_deg": azimuth_deg,
        "elevation_deg": elevation_deg,
    }
    sectors = "; ".join(sector.as_written() for sector in antenna.pointing.barred)
    inputs = {
        "no_transmit": sectors or None,
        "type": radio.kind,
        **efficiency_and_diameter(radio),
        "frequency_mhz": tidy(radio.frequency_hz / 1e6),
        "power_w": tidy(radio.power_w),
        "peak_power_w": tidy(transmitter.peak_power_w),
        "gain_dbi": tidy(radio.gain_dbi),
        "gain_from": radio.gain_from,
        "mount_height_m": round(antenna.mount_height_m, 4),
        "mounted_on": antenna.mounted_on,
        "operator": transmitter.operator,
        "model": transmitter.model,
        "exclusive": transmitter.exclusive,
        "third_party": transmitter.is_third_party,
    }
    return [
        Feature(beam_axis(antenna), {"kind": "beam_axis", "name": antenna.name} | aim),
        Feature(shapely.Point(foot), {"kind": "antenna", "name": antenna.name} | inputs | aim),
    ]


def site_features(assessment: Assessment) -> list[Feature]:
    site = assessment.site
    features = [zone_feature(assessment, zone) for zone in assessment.local_zones]
    features += [_others_zone_feature(assessment, zone) for zone in assessment.others_zones]
    features += [
        Feature(shape, {"kind": "airspace", "limit": limit.name, "antenna": antenna.name})
        for antenna, limit, shape in assessment.airspace
    ]
    features += [feature for antenna in site.antennas for feature in _antenna_features(antenna)]
    features += map(_fence_feature, site.fences)
    features += [
        _building_feature(site.buildings[index], assessment.exposed_from_m.get(index))
        for index in drawn_buildings(assessment)
    ]
    return features


def _fence_feature(fence: Fence) -> Feature:
    properties = {"kind": "fence", "name": fence.name, "access": fence.access, "mounted_on": fence.mounted_on}
    return Feature(fence.enclosure, properties | {"proposed": fence.is_proposed})


def _building_feature(building: Building, exposed_from_m: float | None) -> Feature:
    properties: dict[str, Any] = {"kind": building.noun, "name": building.name, **height_fields(building)}
    properties |= {"height_from": building.height_from, "access": building.access}
    if building.is_platform:
        properties["mounted_on"] = building.mounted_on
    else:
        properties |= {"roof_access": building.roof_access, "attenuation_db": building.attenuation_db}
        properties["lattice"] = building.is_lattice
    return Feature(building.footprint, properties | {"exposed_from_m": exposed_from_m})


def fence_features(review: "FenceReview", with_height_limits: bool = True) -> list[Feature]:
    features = []
    for enclosure in review.enclosures:
        properties = {
            "kind": "roof_barrier" if enclosure.mounted_on else "proposed_fence",
            "name": enclosure.name,
            "building": enclosure.mounted_on,
            "length_m": round(float(enclosure.runs_m.sum()), 2),
            "new_length_m": round(enclosure.new_length_m, 2),
            "area_m2": round(enclosure.shape.area, 2),
            "margin_m": review.margin_m,
        }
        features.append(Feature(enclosure.shape, properties))
        features += [
            Feature(line, {"kind": kind, "fence": enclosure.name, "length_m": round(line.length, 2)})
            for kind, lines in (("new_run", enclosure.new_runs), ("spare_run", enclosure.spare_runs))
            for line in lines
        ]
        features += [
            Feature(shapely.Point(corner), {"kind": "post", "fence": enclosure.name, "corner": number})
            for number, corner in enumerate(enclosure.corners_m, 1)
        ]
    features += [
        Feature(line, {"kind": "breach", "fence": check.fence.name, "length_m": round(line.length, 2)})
        for check in review.checks
        for line in check.breaches
    ]
    for limit, where, points_m, stay_s, *_ in review.signs:
        sign = {
            "category": review.assessment.site.standard.category(limit),
            "signal_word": limit.signal_word,
            "colour": limit.sign_colour,
        }
        features += [
            Feature(shapely.Point(p), {"kind": "sign", **sign, "where": where, "max_stay_s": stay_s}) for p in points_m
        ]
    if with_height_limits:
        features += [
            Feature(band.shape, {"kind": "height_limit", "max_height_m": band.max_height_m})
            for band in review.height_limits
        ]
    return features
