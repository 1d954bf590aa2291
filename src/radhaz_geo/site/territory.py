"""Whether a place is in the United States, which decides whose public data covers it."""

import shapely

# Drawn by eye, some kilometres outside the borders and well off the coasts. Longitude, latitude.
_LOWER_48 = (
    *((-125.5, 48.5), (-123.25, 48.25), (-123.25, 49.02), (-95.2, 49.02), (-95.2, 49.45), (-94.5, 48.8), (-88.3, 48.4)),
    *((-84.1, 46.6), (-82.4, 45.4), (-82.35, 42.8), (-83.0, 42.25), (-82.7, 41.8), (-78.9, 42.8), (-79.15, 43.45)),
    *((-76.7, 43.7), (-76.3, 44.3), (-74.9, 45.05), (-71.5, 45.05), (-70.4, 45.9), (-69.25, 47.5), (-67.75, 47.3)),
    *((-67.7, 45.8), (-66.8, 44.8), (-69.0, 41.0), (-75.0, 35.0), (-79.7, 27.0), (-79.9, 24.3), (-83.2, 24.3)),
    *((-97.3, 25.75), (-99.2, 26.3), (-99.7, 27.5), (-101.5, 29.6), (-103.2, 28.85), (-104.7, 29.6), (-106.5, 31.68)),
    *(
        (-108.1, 31.7),
        (-108.1, 31.28),
        (-111.1, 31.28),
        (-114.85, 32.43),
        (-117.2, 32.5),
        (-121.0, 32.5),
        (-125.5, 40.0),
    ),
)
_ELSEWHERE = (
    ((-180, 51), (-141, 51), (-141, 71.6), (-169, 71.6), (-169, 65), (-173.5, 63), (-180, 56)),  # Alaska
    ((-141, 60.4), (-135.3, 59.9), (-129.9, 56.1), (-130.5, 54.6), (-141, 54.6)),  # its panhandle
)
_ISLANDS = (
    (172, 51, 180, 53.2),  # the western Aleutians
    (-160.7, 18.8, -154.6, 22.4),  # Hawaii
    (-68.0, 17.6, -64.55, 18.6),  # Puerto Rico and the Virgin Islands
    (144.5, 13.1, 146.2, 20.7),  # Guam and the Northern Marianas
    (-171.2, -14.7, -168.0, -10.9),  # American Samoa
)


def in_the_lower_48(latitude_deg: float, longitude_deg: float) -> bool:
    """Return whether a position is in the contiguous United States, or within some kilometres of them."""
    return bool(shapely.intersects_xy(shapely.Polygon(_LOWER_48), longitude_deg, latitude_deg))


def in_the_united_states(latitude_deg: float, longitude_deg: float) -> bool:
    """Return whether a position is in the United States or its territories, or within some kilometres of them."""
    areas = [*map(shapely.Polygon, (_LOWER_48, *_ELSEWHERE)), *(shapely.box(*box) for box in _ISLANDS)]
    return bool(shapely.intersects_xy(areas, longitude_deg, latitude_deg).any())
