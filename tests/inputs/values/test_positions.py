import pytest

from radhaz_geo import InputError
from radhaz_geo.inputs.values.coordinates import latitude_deg, longitude_deg
from radhaz_geo.inputs.values.positions import pasted_position

GOOGLE = "https://www.google.com/maps"


@pytest.mark.parametrize(
    "text",
    [
        "38.5, -77.25",
        "38.5,-77.25",
        "(38.5, -77.25)",
        "38.5 -77.25",
        "38.5\t-77.25",
        "38,5; -77,25",
        "38,5, -77,25",
        "38.5° N, 77.25° W",
        "38°30'00.0\"N 77°15'00.0\"W",
        "38 30 00 N 77 15 00 W",
        "N 38 30 W 77 15",
        "77.25 W, 38.5 N",
        "Lat: 38.5, Long: −77.25",
        f"{GOOGLE}/place/Yard/@38.502,-77.251,17z/data=!3m1!4b1!8m2!3d38.5!4d-77.25?entry=ttu",
        f"{GOOGLE}/place/B/@1,2,17z/data=!1m2!3d11.1!4d22.2!3m2!3d38.5!4d-77.25",
        f"{GOOGLE}/place/38%C2%B030'00.0%22N+77%C2%B015'00.0%22W/@38.6,-77.3,17z",
        f"{GOOGLE}/search/?api=1&query=38.5%2C-77.25",
        "maps.google.com/?q=38.5,-77.25&ll=38.6,-77.3",
        "The dish: https://maps.apple.com/?ll=38.5,-77.25&q=Dropped%20Pin",
        "https://maps.apple.com/place?coordinate=38.5%2C-77.25&name=Pin",
        "geo:38.5,-77.25,120;u=35",
        "geo:0,0?q=38.5,-77.25(Dish)",
    ],
)
def test_a_pasted_position(text):
    latitude, longitude = pasted_position(text)
    assert (latitude_deg(latitude), longitude_deg(longitude)) == pytest.approx((38.5, -77.25))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{GOOGLE}/@38.5,-77.25,17z", "no pin"),
        ("https://maps.app.goo.gl/AbC123", "holds no position"),
        ("geo:0,0?q=1+Main+Street", "holds no position"),
        ("https://[maps", "damaged"),
        ("-77.25, 38.5", "swapped"),
        ("-100, 40", "swapped"),
        ("38.5", "not clearly one position"),
        ("38 30 00 77 15 00", "not clearly one position"),
    ],
)
def test_what_is_no_sure_position_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        pasted_position(text)
