import numpy as np
import pytest
from kit import refusal, write_site
from pyproj import Geod, Transformer

from radhaz_geo import load_site
from radhaz_geo.inputs.geodata.crs import conversion, crs_hint, parse_crs
from radhaz_geo.site.frame import Frame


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


ISLANDS = [(18.4, -66.1), (17.7, -64.8), (13.45, 144.78), (15.2, 145.75), (-14.3, -170.7), (21.3, -157.9)]


@pytest.mark.parametrize(("latitude", "longitude"), [*ISLANDS, (51.9, -176.6), (61.2, -149.9)])
def test_nad83_on_the_islands(tmp_path, latitude, longitude):
    site = load_site(write_site(tmp_path, site={"latitude": latitude, "longitude": longitude, "datum": "NAD83"}))
    assert (site.frame.latitude_deg, site.frame.longitude_deg) == pytest.approx((latitude, longitude), abs=1e-9)
    assert "NAD83 to WGS 84" in site.datum_operation and site.warnings == ()


def test_nad83_far_from_america_is_a_slip(tmp_path):
    assert "no transformation from NAD83" in refusal(write_site(tmp_path, site={"longitude": 100, "datum": "NAD83"}))


@pytest.mark.parametrize("code", [4269, 4152, 6783, 4759, 6318, 6322, 6325, 4617, 8255])
@pytest.mark.parametrize(("latitude", "longitude"), [(40, -100), (21.3, -157.9)])
def test_every_nad83_puts_a_point_in_one_place(code, latitude, longitude):
    frame = Frame(latitude, longitude)
    way = conversion(parse_crs(f"EPSG:{code}"), frame)
    assert way.to_local(frame, np.array([[longitude, latitude]]))[0] == pytest.approx([0, 0], abs=1e-3)


def test_nad27_in_puerto_rico_is_the_islands_own_datum(tmp_path):
    """EPSG's Puerto Rico to WGS 84 (1) is a geocentric shift of 11, 72 and -101 m from Clarke 1866."""
    site = load_site(write_site(tmp_path, site={"latitude": 18.4, "longitude": -66.1, "datum": "NAD27"}))
    shift = Transformer.from_crs("+proj=longlat +ellps=clrk66 +towgs84=11,72,-101", "EPSG:4326", always_xy=True)
    assert (
        Geod(ellps="WGS84").inv(*shift.transform(-66.1, 18.4), site.frame.longitude_deg, site.frame.latitude_deg)[2] < 2
    )
    assert "Puerto Rico datum" in site.datum_operation


def test_nad27_in_alaska_and_hawaii(tmp_path):
    ketchikan = {"latitude": 55.34, "longitude": -131.64, "datum": "NAD27"}
    assert "NAD27 to WGS 84 (7)" in load_site(write_site(tmp_path, site=ketchikan)).datum_operation
    assert "Old Hawaiian" in refusal(write_site(tmp_path, site=ketchikan | {"latitude": 21.3, "longitude": -157.9}))


@pytest.mark.parametrize(
    ("code", "latitude", "longitude", "name"),
    [
        (3419, 39.5, -100, "Kansas North (ftUS)"),
        (26977, 39.5, -100, "Kansas North"),
        (2223, 33.4, -112, "Arizona Central (ft)"),
        (32161, 18.4, -66.1, "Puerto Rico"),
        (27700, 52, -0.7, "British National Grid"),
    ],
)
def test_the_hint_names_the_grids_that_fit(code, latitude, longitude, name):
    point = Transformer.from_crs(4326, code, always_xy=True).transform(longitude, latitude)
    hint = crs_hint(np.array(point), Frame(latitude, longitude))
    assert name in hint and f"EPSG:{code}" in hint
    assert crs_hint(np.array([-9e7, 3e7]), Frame(latitude, longitude)).startswith("Ask")
