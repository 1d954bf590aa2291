from itertools import pairwise

import ezdxf
import shapely
from geodata_kit import SHAPE
from kit import local_crs, refusal, reproject, write_site

from radhaz_geo import load_site


def test_dxf(tmp_path):
    drawing = ezdxf.new()
    corners = shapely.get_coordinates(reproject(SHAPE, local_crs(), "EPSG:3419")).tolist()
    for start, end in pairwise(corners):
        drawing.modelspace().add_line(start, end, dxfattribs={"layer": "FENCE"})
    drawing.modelspace().add_circle(corners[0], 5, dxfattribs={"layer": "TANK"})
    drawing.saveas(tmp_path / "f.dxf")
    assert '"FENCE" and "TANK"' in refusal(write_site(tmp_path, fences=[{"file": "f.dxf"}]))
    assert "no coordinate system" in refusal(write_site(tmp_path, fences=[{"file": "f.dxf", "layer": "FENCE"}]))
    [fence] = load_site(write_site(tmp_path, fences=[{"file": "f.dxf", "layer": "fence", "crs": "EPSG:3419"}])).fences
    assert fence.enclosure.hausdorff_distance(SHAPE) < 0.01
