import io

import numpy as np
import pytest
from fetch_kit import east_site, fetched, missed
from PIL import Image

from radhaz_geo import load_site


def test_the_picture_lies_where_it_was_taken(tmp_path, mirror):
    mirror.picture = lambda east, north: np.array([200 * (east > 20), 200 * (north > 20), 99 + 0 * east])
    fetched(path := east_site(tmp_path), "imagery")
    picture = load_site(path).pictures[-1]
    (west, south, east, north), image = picture.bounds_m, Image.open(io.BytesIO(picture.content))
    for x, y, colour in ((24, 16, (200, 0, 99)), (16, 24, (0, 200, 99))):
        pixel = int((x - west) / (east - west) * image.width), int((north - y) / (north - south) * image.height)
        assert image.getpixel(pixel) == pytest.approx(colour, abs=30)
    assert "USDA and USGS" in picture.credit


def test_a_blank_picture_is_not_kept(tmp_path, mirror):
    mirror.picture = lambda east, north: np.zeros((3, *east.shape))
    outcome = fetched(east_site(tmp_path), "imagery")
    assert "blank" in missed(outcome) and outcome.saved == []


def test_none_is_asked_for_in_hawaii(tmp_path, mirror):
    outcome = fetched(east_site(tmp_path, site={"latitude": 21.3, "longitude": -157.9}), "imagery")
    assert (outcome.missed, mirror.requests) == ([], [])
