import shapely
from kit import write_geojson, write_site

from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.tables import Unsaved


def test_a_building_is_read_again_once_a_dish_is_put_on_it(tmp_path):
    """Of two heights the taller is drawn, but not under a dish, which it would lift."""
    write_geojson(tmp_path / "b.json", [(shapely.box(20, -5, 30, 5), {"name": "Hall", "height": 10, "max_height": 20})])
    path = write_site(tmp_path, [{"offset": [25, 0]}], [{"file": "b.json"}])
    beside, memory = path.read_bytes(), {}
    mounted = beside.replace(b"[[antenna]]\n", b'[[antenna]]\nmounted_on = "Hall"\n')
    heights_m = [load(Unsaved(path, text), memory=memory).buildings[0].height_m for text in (beside, mounted)]
    assert heights_m == [20, 10]
