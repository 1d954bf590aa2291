from kit import refusal, write_site
from pyproj import Geod

from radhaz_geo import load_site


def test_nad27_is_shifted_and_says_how(tmp_path):
    """Meades Ranch, the origin of NAD27, at its published position in both datums (Wikipedia, from NGS data)."""
    site = load_site(
        write_site(tmp_path, site={"latitude": "39 13 26.686 N", "longitude": "98 32 30.506 W", "datum": "NAD 27"})
    )
    published = (-(98 + 32 / 60 + 31.746 / 3600), 39 + 13 / 60 + 26.712 / 3600)
    assert Geod(ellps="WGS84").inv(*published, site.frame.longitude_deg, site.frame.latitude_deg)[2] < 10
    assert "NAD27 to WGS 84" in site.datum_operation and "accurate to" in site.datum_operation


def test_datums_need_a_real_transformation(tmp_path):
    for latitude, longitude in ((21.67, -158.03), (13.42, 144.75)):
        assert "no transformation from NAD27" in refusal(
            write_site(tmp_path, site={"latitude": latitude, "longitude": longitude, "datum": "NAD27"})
        )
    assert "NAD83 to WGS 84" in load_site(write_site(tmp_path, site={"datum": "NAD83"})).datum_operation
