"""Look angles to the geostationary orbit, from the WGS84 ellipsoid."""

import math

Vector = tuple[float, float, float]

ORBIT_RADIUS_M = 42_164_170.0
_EQUATOR_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.69437999014e-3


def wrap_deg(angle_deg: float) -> float:
    """Return the same angle in the range from −180° up to 180°."""
    return (angle_deg + 180) % 360 - 180


def direction(azimuth_deg: float, elevation_deg: float) -> Vector:
    """Return the unit vector (east, north, up) of a pointing."""
    azimuth, elevation = math.radians(azimuth_deg), math.radians(elevation_deg)
    return math.sin(azimuth) * math.cos(elevation), math.cos(azimuth) * math.cos(elevation), math.sin(elevation)


def angles_deg(vector: Vector) -> tuple[float, float]:
    """Return the azimuth and the elevation of a vector."""
    east, north, up = vector
    return math.degrees(math.atan2(east, north)) % 360, math.degrees(math.atan2(up, math.hypot(east, north)))


def separation_deg(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Return the angle between two pointings, each given as azimuth and elevation."""
    return math.degrees(2 * math.asin(min(1.0, math.dist(direction(*first), direction(*second)) / 2)))


def look_angles_deg(latitude_deg: float, longitude_deg: float, slot_deg: float) -> tuple[float, float]:
    """Return the true azimuth and the elevation of a geostationary slot, without refraction."""
    sin_lat, cos_lat = math.sin(math.radians(latitude_deg)), math.cos(math.radians(latitude_deg))
    normal_m = _EQUATOR_M / math.sqrt(1 - _ECCENTRICITY_SQUARED * sin_lat**2)
    offset = math.radians(slot_deg - longitude_deg)
    outward_m = ORBIT_RADIUS_M * math.cos(offset) - normal_m * cos_lat
    polar_m = -normal_m * (1 - _ECCENTRICITY_SQUARED) * sin_lat
    east_m = ORBIT_RADIUS_M * math.sin(offset)
    return angles_deg((east_m, polar_m * cos_lat - outward_m * sin_lat, outward_m * cos_lat + polar_m * sin_lat))


def visible_half_width_deg(latitude_deg: float, min_elevation_deg: float) -> float | None:
    """Return how far to either side of the station's meridian the slots are this high, or None if none is."""
    if look_angles_deg(latitude_deg, 0, 0)[1] < min_elevation_deg:
        return None
    inside, outside = 0.0, 120.0
    for _ in range(48):
        middle = (inside + outside) / 2
        if look_angles_deg(latitude_deg, 0, middle)[1] >= min_elevation_deg:
            inside = middle
        else:
            outside = middle
    return inside


def slot_at_azimuth_deg(latitude_deg: float, azimuth_deg: float) -> float:
    """Return the slot at an azimuth, in degrees east of the station, or else the last slot in view on that side."""

    def is_clockwise(east_deg: float) -> bool:
        return wrap_deg(look_angles_deg(latitude_deg, 0, east_deg)[0] - azimuth_deg) > 0

    east_deg = visible_half_width_deg(latitude_deg, 0) or 0.0
    west_deg = -east_deg
    at_the_west = is_clockwise(west_deg)
    for _ in range(48):
        middle_deg = (west_deg + east_deg) / 2
        if is_clockwise(middle_deg) == at_the_west:
            west_deg = middle_deg
        else:
            east_deg = middle_deg
    return east_deg
