import numpy as np
from exhibit_kit import exhibit
from kit import write_raster, write_site


def test_imagery_is_cropped_turned_and_placed(tmp_path):
    """Four untagged bands, of which the last is not transparency. The north-east quarter is red."""
    from io import BytesIO

    from PIL import Image

    from radhaz_geo import load_site

    bands = np.zeros((4, 3000, 3000), "uint8")
    bands[0, :1500, 1500:] = 255
    write_raster(tmp_path / "air.tif", bands, -750, 750, 0.5, photometric="minisblack")
    path = write_site(tmp_path, imagery={"file": "air.tif", "credit": "Invented"})
    for picture in load_site(path).pictures:
        image = Image.open(BytesIO(picture.jpeg))
        assert max(picture.bounds_m) < 300 and len(picture.jpeg) < 100_000
        reds = [
            image.getpixel((image.width * x, image.height * y))[0] > 200
            for x, y in ((0.52, 0.48), (0.48, 0.48), (0.52, 0.52))
        ]
        assert reds == [True, False, False]
    reader, text = exhibit(path)
    assert len(reader.pages[0].images) and "Imagery: Invented" in text
