from io import BytesIO

import numpy as np
import pytest
import rasterio.shutil
from exhibit_kit import exhibit
from kit import local_crs, refusal, write_raster, write_site
from PIL import Image

from radhaz_geo import load_site


def test_imagery_is_cropped_turned_and_placed(tmp_path):
    """Four untagged bands, of which the last is not transparency. The northeast quarter is red."""
    bands = np.zeros((4, 3000, 3000), "uint8")
    bands[0, :1500, 1500:] = 255
    write_raster(tmp_path / "air.tif", bands, -750, 750, 0.5, photometric="minisblack")
    path = write_site(tmp_path, imagery={"file": "air.tif", "credit": "Invented"})
    for picture in load_site(path).pictures:
        image = Image.open(BytesIO(picture.content))
        assert max(picture.bounds_m) < 300 and len(picture.content) < 100_000
        reds = [
            image.getpixel((image.width * x, image.height * y))[0] > 200
            for x, y in ((0.52, 0.48), (0.48, 0.48), (0.52, 0.52))
        ]
        assert reds == [True, False, False]
    reader, text = exhibit(path)
    assert len(reader.pages[1].images) and "Imagery: Invented" in text


@pytest.mark.parametrize(
    ("name", "world"), [("a.jpg", "a.jgw"), ("a.jpeg", "a.jpegw"), ("a.png", "a.pgw"), ("a.PNG", "a.pngw")]
)
def test_a_picture_with_a_world_file(tmp_path, name, world):
    """80 m by 40 m, with the centre of its first pixel 19.5 m west and 9.5 m north of the site."""
    Image.new("RGB", (80, 40), "red").save(tmp_path / name)
    (tmp_path / world).write_text("1,0\r\n0\r\n0\r\n-1,0\r\n-19,5\r\n9,5\r\n", encoding="utf-8-sig")
    site = load_site(write_site(tmp_path, imagery={"file": name, "crs": local_crs()}))
    assert site.pictures[0].bounds_m == pytest.approx((-20, -30, 60, 10), abs=0.01)
    assert world in [file.name for file in site.inputs]
    (tmp_path / world).write_text("1\n0\n")
    assert f"{world}: a world file holds six" in refusal(tmp_path / "site.toml")


def test_a_jpeg_2000_picture(tmp_path):
    source = write_raster(tmp_path / "a.tif", np.full((3, 40, 40), 90, "uint8"), -20, 20, 1)
    rasterio.shutil.copy(source, tmp_path / "a.jp2", driver="JP2OpenJPEG")
    site = load_site(write_site(tmp_path, imagery={"file": "a.jp2"}))
    assert site.pictures[0].bounds_m == pytest.approx((-20, -20, 20, 20), abs=0.01)
