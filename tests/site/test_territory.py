import pytest

from radhaz_geo.site.territory import in_the_united_states

INSIDE = {
    "Detroit": (42.33, -83.05), "Buffalo": (42.89, -78.88), "Seattle": (47.61, -122.33), "San Diego": (32.72, -117.16),
    "El Paso": (31.76, -106.49), "Brownsville": (25.9, -97.5), "Key West": (24.56, -81.78), "Bangor": (44.8, -68.77),
    "Miami": (25.76, -80.19), "Nantucket": (41.28, -70.1), "Hatteras": (35.25, -75.53), "Duluth": (46.79, -92.1),
    "Fairbanks": (64.84, -147.72), "Juneau": (58.3, -134.42), "Shemya": (52.72, 174.1), "Honolulu": (21.31, -157.86),
    "San Juan": (18.47, -66.11), "St Croix": (17.73, -64.75), "Guam": (13.45, 144.78), "Pago Pago": (-14.28, -170.7),
}  # fmt: skip
OUTSIDE = {
    "Toronto": (43.65, -79.38), "Montreal": (45.5, -73.57), "Vancouver": (49.28, -123.12), "Victoria": (48.43, -123.37),
    "Monterrey": (25.69, -100.32), "Nassau": (25.05, -77.35), "Whitehorse": (60.72, -135.06), "Apia": (-13.83, -171.76),
    "Helsinki": (60.17, 24.94),
}  # fmt: skip


@pytest.mark.parametrize("city", INSIDE | OUTSIDE)
def test_cities_near_the_borders(city):
    assert in_the_united_states(*(INSIDE | OUTSIDE)[city]) == (city in INSIDE)
